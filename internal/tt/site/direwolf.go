package site

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// isDireWolf looks for a Dire Wolf directive. Unlike a YAML key, it has no
// colon after it.
func isDireWolf(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		word, _, _ := strings.Cut(strings.ToUpper(strings.Join(strings.Fields(line), " ")), " ")
		isTTDirective := directives[word] != nil && strings.HasPrefix(word, "TT")
		return word == "MYCALL" || word == "ADEVICE" ||
			isTTDirective
	})
}

// directive reads the words of one line in order. It keeps the first error.
type directive struct {
	site     *Site
	conf     *configuration
	words    []string
	comment  string // the line's trailing comment, with its #
	location diag.Location

	err error
}

// configuration is the state that directives pass to later ones.
type configuration struct {
	channel, transmit string
	calls             map[string]string // by channel
	firstCall         string
}

func (d *directive) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *directive) optional() string {
	if len(d.words) == 0 {
		return ""
	}
	word := d.words[0]
	d.words = d.words[1:]
	return word
}

func (d *directive) word(name string) string {
	if len(d.words) == 0 {
		d.fail(diag.Errorf(name, "missing"))
	}
	return d.optional()
}

// rest returns the remaining words, joined with spaces.
func (d *directive) rest(name string) string {
	text := strings.TrimSpace(d.word(name) + " " + strings.Join(d.words, " "))
	d.words = nil
	return text
}

func (d *directive) pattern(letters string) pattern {
	p, err := parsePattern(d.word("pattern"), letters)
	d.fail(err)
	return p
}

func (d *directive) coordinate(axis geo.Axis) float64 {
	v, err := axis.Parse(d.word(axis.Name))
	d.fail(diag.InField(axis.Name, err))
	return v
}

func (d *directive) point() geo.Point {
	return geo.Point{Lat: d.coordinate(geo.Latitude), Lon: d.coordinate(geo.Longitude)}
}

func (d *directive) number(name, text string, n quantity.Number) float64 {
	v, err := n.Parse(text, quantity.Style{})
	d.fail(diag.InField(name, err))
	return v
}

func (d *directive) add(f format, err error) {
	d.fail(err)
	if d.err == nil {
		f.location = d.location
		f.meaning = cmp.Or(f.meaning, strings.Trim(d.comment, "# \t"))
		d.site.formats = append(d.site.formats, f)
	}
}

var scale = quantity.Number{Places: 9, Min: 1e-6, Max: 1e6}

var directives = map[string]func(*directive){
	"CHANNEL": func(d *directive) { d.conf.channel = d.optional() },
	"MYCALL": func(d *directive) {
		call := strings.ToUpper(d.word("callsign"))
		header := d.site.Header
		header.Source = call
		d.fail(header.ValidateAX25())
		if d.err == nil {
			d.conf.calls[d.conf.channel] = call
			d.conf.firstCall = cmp.Or(d.conf.firstCall, call)
		}
	},
	"PBEACON": (*directive).beacon,
	"TTOBJ": func(d *directive) {
		d.word("channel")
		for destination := range strings.SplitSeq(d.word("destination"), ",") {
			// The other destinations are APP and IG, which have no radio.
			if channel, ok := quantity.ParseDigits(destination); ok && channel <= aprs.MaxKISSPort {
				d.conf.transmit = destination
				d.site.KISSPort = channel
			}
		}
		header := d.site.Header
		header.Path = strings.ToUpper(d.optional())
		d.fail(header.ValidateAX25())
		if d.err == nil {
			d.site.Header = header
		}

	},
	"TTCORRAL": (*directive).corral,
	"TTSTATUS": func(d *directive) {
		digit := d.number("number", d.word("number"), quantity.Number{Min: 1, Max: 9})
		if text := d.rest("text"); d.err == nil {
			// Dire Wolf takes the whole rest of the line, even after a #.
			d.fail(d.site.setStatus(int(digit), strings.TrimSpace(text+" "+d.comment)))
		}
	},
	"TTPOINT": func(d *directive) { d.add(pointFormat(d.pattern(""), d.point()), nil) },
	"TTVECTOR": func(d *directive) {
		p := d.pattern("bd")
		origin := d.point()
		step := d.number("scale", d.word("scale"), scale)
		unit, err := parseUnit(d.word("unit"))
		d.add(vectorFormat(p, origin, unit.To(quantity.Metres, step)), diag.InField("unit", err))
	},
	"TTGRID": func(d *directive) {
		d.add(cornersFormat(d.pattern("xy"), d.point(), d.point()), nil)
	},
	"TTUTM": func(d *directive) {
		p := d.pattern("xy")
		zone, err := geo.ParseZone(d.word("zone"))
		step := d.number("scale", cmp.Or(d.optional(), "1"), scale)
		easting := d.number("x", cmp.Or(d.optional(), "0"), quantity.Number{})
		northing := d.number("y", cmp.Or(d.optional(), "0"), quantity.Number{})
		d.add(utmFormat(p, zone, easting, northing, step), diag.InField("zone", err))
	},
	"TTUSNG":  func(d *directive) { d.add(squareFormat(d.pattern("xy"), d.word("square"))) },
	"TTMGRS":  func(d *directive) { d.add(squareFormat(d.pattern("xy"), d.word("square"))) },
	"TTMHEAD": func(d *directive) { d.add(maidenheadFormat(d.pattern("x"), d.optional())) },
	"TTSATSQ": func(d *directive) { d.add(satelliteFormat(d.pattern("x"))) },
	"TTAMBIG": func(d *directive) { d.add(ambiguityFormat(d.pattern("x")), nil) },
	"TTMACRO": func(d *directive) {
		d.fail(d.site.addMacro(d.word("pattern"), d.word("expansion"), d.location))
	},
	"TTCMD": nil,
	"TTERR": nil,
}

// corral reads an origin, followed by either a step or an ambiguity of 1 to 3.
func (d *directive) corral() {
	corral := Corral{Origin: d.point(), Rows: math.MaxInt32}
	step := d.coordinate(geo.Latitude)
	if step == 1 || step == 2 || step == 3 {
		corral.Ambiguity = int(step)
	} else {
		corral.RowStepMin = 60 * step
	}
	if d.err == nil {
		d.site.Corral = opt.Of(corral)
		d.site.corralLocation = d.location
	}
}

func parseUnit(name string) (*quantity.Unit, error) {
	if unit := quantity.Metres.Lookup(name); unit != nil {
		return unit, nil
	}
	return quantity.Metres, diag.Errorf("", "%s is not a unit of length; use nm, mi, km, m or ft",
		diag.Quote(name))
}

// beacon takes the station's position from its first PBEACON, for a
// configuration without a corral. The line is not part of APRStt, so a position
// format that avtool does not support is not an error.
func (d *directive) beacon() {
	values := map[string]string{}
	for _, word := range d.words {
		key, value, _ := strings.Cut(word, "=")
		values[strings.ToLower(key)] = value
	}
	p, err := geo.ParsePoint(values["lat"] + ";" + cmp.Or(values["long"], values["lon"]))
	if err == nil && !d.site.Position.OK {
		d.site.Position = opt.Of(p)
	}
}

// splitWords splits a line at the spaces outside quotes and braces, and returns
// any comment separately.
func splitWords(line string) (words []string, comment string) {
	var word []byte
	quoted, braced := false, false
	for i, c := range []byte(line + " ") {
		switch inside := quoted || braced; {
		case c == '"' && !braced:
			quoted = !quoted
		case c == '#' && !inside && word == nil:
			return words, strings.TrimSpace(line[i:])
		case c > ' ' || inside:
			word = append(word, c)
			staysBraced := braced && c != '}'
			braced = c == '{' || staysBraced
		case word != nil:
			words = append(words, string(word))
			word = nil
		}
	}
	if word != nil {
		words = append(words, string(word))
	}
	return words, ""
}

// direWolfCallWait is how long Dire Wolf waits for the next key.
const direWolfCallWait = 5 * time.Second

// readDireWolf reads a direwolf.conf. Like Dire Wolf, it skips an invalid line
// with a warning.
func (s *Site) readDireWolf(lines []string, in *textio.Input) {
	s.callWait = direWolfCallWait
	s.HashCancels = true
	conf := &configuration{channel: "0", calls: map[string]string{}}
	reportedCommands := false
	for i, line := range lines {
		d := directive{site: s, conf: conf, location: diag.Location{File: in.Name, Line: i + 1}}
		d.words, d.comment = splitWords(line)
		name := strings.ToUpper(d.optional())
		switch read, known := directives[name]; {
		case read != nil:
			read(&d)
		case known && !reportedCommands:
			in.Log.Info(d.location.String() +
				": TTCMD and TTERR are ignored; avtool sends the specification's replies")
			reportedCommands = true
		case !known && strings.HasPrefix(name, "TT"):
			d.fail(diag.Errorf("", "unknown directive; %s", diag.Hint(name, directiveNames())))
		}
		if d.err != nil {
			in.Log.Warnf(d.location, "", "%w; the line was skipped", diag.InField(name, d.err))
		}
	}
	s.Header.Source = cmp.Or(conf.calls[conf.transmit], conf.firstCall, NoCall)
}

func directiveNames() (names []string) {
	for name := range directives {
		if strings.HasPrefix(name, "TT") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
