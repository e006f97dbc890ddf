package site

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// nationalMHz is the frequency that the specification suggests for gateways.
const nationalMHz = 146.58

func (s *Site) readYAML(
	text string,
	in *textio.Input,
	open func(string) (*textio.Input, error),
) error {
	root, err := tree.ParseYAML(text, in.Name)
	if err != nil {
		return err
	}
	var doc document
	if err := documentFields().Decode(&doc, root); err != nil {
		return err
	}
	gateway, _ := root.Member("gateway")
	if err := s.setGateway(&doc.Gateway.V); err != nil {
		return diag.At(gateway.Location, diag.InField("gateway", err))
	}
	if c := doc.Corral; c.OK {
		s.corralLocation = locationOf(root, "corral")
		defaults := defaultCorral(s.Position.V)

		if origin, hasOrigin := c.V.Origin.Point(); hasOrigin {
			defaults.Origin = origin
		}
		s.Corral = opt.Of(Corral{
			Origin:        defaults.Origin,
			RowStepMin:    c.V.RowStep.Or(defaults.RowStepMin),
			ColumnStepMin: c.V.ColumnStep.Or(10 * c.V.RowStep.Or(defaults.RowStepMin)),
			Rows:          cmp.Or(c.V.Rows, defaults.Rows),
		})
		if err := c.V.Origin.Validate(); err != nil {
			return diag.At(s.corralLocation, diag.InField("corral", err))
		}
	}
	for _, step := range []struct {
		key   string
		count int
		apply func(i int, location diag.Location) error
	}{
		{
			"statuses", len(doc.Statuses),
			func(i int, _ diag.Location) error {
				return s.setStatus(doc.Statuses[i].Number, doc.Statuses[i].Text)
			},
		},
		{
			"formats", len(doc.Formats),
			func(i int, at diag.Location) error { return s.addFormat(&doc.Formats[i], at) },
		},
		{"macros", len(doc.Macros), func(i int, at diag.Location) error {
			return s.addMacro(doc.Macros[i].Pattern, doc.Macros[i].Expansion, at)
		}},
	} {
		list, _ := root.Member(step.key)
		for i := range step.count {
			location := list.Location
			if i < len(list.Items) {
				location = list.Items[i].Location
			}
			if err := step.apply(i, location); err != nil {
				return diag.At(location, diag.InField(step.key+"."+strconv.Itoa(i+1), err))
			}
		}
	}
	for n := range doc.Positions.V {
		key := "B" + strconv.Itoa(n)
		location := locationOf(root, "positions", key)
		if err := s.addStandard(n, doc.Positions.V[n], location, open); err != nil {
			return diag.At(location, diag.InField("positions."+key, err))
		}
	}
	return diag.At(gateway.Location, s.finish())
}

func locationOf(v tree.Value, keys ...string) diag.Location {
	for _, key := range keys {
		v, _ = v.Member(key)
	}
	return v.Location
}

// finish applies the defaults and checks that both kinds of site file share.
func (s *Site) finish() error {
	if !s.Corral.OK && s.Position.OK {
		s.Corral = opt.Of(defaultCorral(s.Position.V))
	}
	return cmp.Or(diag.InField("gateway", s.Header.ValidateAX25()), s.checkMacros())
}

// checkText returns an error for text that a packet cannot carry.
func checkText(field, text string, maxLength int) error {
	if len(text) > maxLength ||
		strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '}' || c == '|' }) {
		return diag.Errorf(field, "%s must be at most %d ASCII characters, without | or ~",
			diag.Quote(text), maxLength)
	}
	return nil
}

// maxStatusLength is the length of a packet's comment, less the slash before
// the status.
const maxStatusLength = 42

func (s *Site) setStatus(digit int, text string) error {
	text = strings.TrimPrefix(text, "/")
	if err := checkText("text", text, maxStatusLength); err != nil {
		return err
	}
	s.statuses[digit] = text
	return nil
}

func (s *Site) setGateway(g *gatewaySettings) error {
	s.Header = aprs.Header{
		Source: strings.ToUpper(cmp.Or(g.Callsign, s.Header.Source)),
		Tocall: strings.ToUpper(cmp.Or(g.Tocall, s.Header.Tocall)),
		Path:   strings.ToUpper(strings.ReplaceAll(g.Path.Or(s.Header.Path), " ", "")),
	}
	s.Position = opt.Of(g.Position)
	s.DTMFClock = g.Clock == dtmfClock
	s.MessageTo = strings.ToUpper(g.MessageTo)
	s.UserComment = g.UserComment
	s.ShortDigits = g.MorseDigits == shortDigits
	s.IgnoresOtherKeys = g.OtherKeys == ignoreKeys
	s.IdentifyEvery = time.Duration(g.IdentifyMin * float64(time.Minute))
	s.callWait = cmp.Or(time.Duration(g.CallWaitS*float64(time.Second)), s.callWait)

	s.Timeout = cmp.Or(time.Duration(g.TimeoutMin)*time.Minute, s.Timeout)
	s.CallRetention = cmp.Or(time.Duration(g.SuffixDays)*24*time.Hour, s.CallRetention)

	beacon := Beacon{
		Name:      defaultBeaconName,
		Comment:   cmp.Or(g.Comment, "APRStt Gateway"),
		Ambiguity: g.Ambiguity,
	}
	frequency := strconv.FormatFloat(g.FrequencyMHz, 'f', 3, 64)
	if g.FrequencyMHz != 0 && g.FrequencyMHz != nationalMHz {
		beacon.Name = frequency + "tt"
	}
	beacon.Name = cmp.Or(g.Name, beacon.Name)
	if g.FrequencyMHz != 0 && !strings.HasPrefix(beacon.Name, frequency[:len(frequency)-1]) {
		beacon.Comment = strings.Repeat("0", 7-len(frequency)) + frequency + "MHz " + beacon.Comment
	}
	s.Beacon = opt.Of(beacon)
	return cmp.Or(checkText("name", beacon.Name, 9),
		checkText("comment", beacon.Comment, 43-len(" !W00!")),
		checkText("message_to", g.MessageTo, 9), checkText("user_comment", g.UserComment, 43))
}

// addStandard adds the specification's format Bn, with the site's settings or
// the defaults.
func (s *Site) addStandard(
	n int,
	given opt.Value[positionSettings],
	location diag.Location,

	open func(string) (*textio.Input, error),
) (err error) {
	set := &given.V
	origin, hasOrigin := set.Origin.Point()
	if err := cmp.Or(set.Origin.Validate(), set.loadFiles(open)); err != nil {
		return err
	}
	var f format
	switch {
	case n >= 1 && n <= 4:
		p := pattern("B" + strconv.Itoa(n) + strings.Repeat("y", n) + strings.Repeat("x", n))
		step := geo.Point{
			Lat: set.LatitudeStep.Or(math.Pow10(2-n)) / 60,
			Lon: set.LongitudeStep.Or(math.Pow10(2-n)) / 60,
		}
		f = gridFormat(p, origin, step, set.Ambiguity.V)
		if !hasOrigin {
			f = minutesFormat(p, s.Position.V, set.Ambiguity.Or(4-n))
		}
		lacksOrigin := !hasOrigin && (set.LatitudeStep.OK || set.LongitudeStep.OK)
		if lacksOrigin || step.Lat == 0 ||
			step.Lon == 0 {
			err = diag.Errorf("latitude_step_min",
				"steps must not be 0, and need an origin (latitude and longitude)")
		}
	case n == 5:
		if !hasOrigin {
			origin = s.Position.V
		}
		unit, badUnit := parseUnit(cmp.Or(set.Unit, "nm"))
		f = vectorFormat("B5bbbdd", origin, unit.To(quantity.Metres, 1))
		err = diag.InField("unit", badUnit)
	case n == 8 && !given.OK:
		f = spaceFormat()
	case !given.OK:
		return nil
	case n == 6:
		f = utmFormat("B6xxxyyy", geo.Zone{Number: set.Zone, South: set.Hemisphere == south},
			set.Easting, set.Northing, cmp.Or(set.StepM, 100))
	case n == 7:
		f, err = roadFormat(set.Roads)
	default:
		patterns := map[int]pattern{0: "B0x", 8: "B8n", 9: "B9n"}
		f, err = tableFormat(patterns[n], set.Points, set.rows())
	}
	f.location = location
	f.isDefault = !given.OK

	s.formats = append(s.formats, f)
	return err
}

func (s *Site) addFormat(set *positionSettings, location diag.Location) error {
	letters := [...]string{
		utmType:        "xy",
		mgrsType:       "xy",
		maidenheadType: "x",
		satelliteType:  "x",
		ambiguityType:  "x",
	}
	p, err := parsePattern(set.Pattern, letters[set.Type])
	if err != nil {
		return err
	}
	f := ambiguityFormat(p)
	switch set.Type {
	case utmType:
		f = utmFormat(p, geo.Zone{Number: set.Zone, South: set.Hemisphere == south}, set.Easting,
			set.Northing, cmp.Or(set.StepM, 1))
		if set.Zone == 0 {
			err = diag.Errorf("utm_zone", "missing")
		}
	case mgrsType:
		f, err = squareFormat(p, set.Square)
	case maidenheadType:
		f, err = maidenheadFormat(p, set.Prefix)
	case satelliteType:
		f, err = satelliteFormat(p)
	}
	f.location = location

	s.formats = append(s.formats, f)
	return err
}

func (set *positionSettings) rows() (rows []segment) {
	for _, r := range set.Rows {
		rows = append(rows, segment{from: r.From.V, to: r.To.V})
	}
	return rows
}

// loadFiles reads the points, rows and marks from the CSV files that the
// settings name.
func (set *positionSettings) loadFiles(open func(string) (*textio.Input, error)) error {
	points := table.Of("site points", numberedFields("number"), appendTo(&set.Points))
	rows := table.Of("site rows", rowFields(), appendTo(&set.Rows))
	rows.Identifying = []string{"from.number"}
	err := readCSV(set.File, open, points, rows)
	for i := 0; i < len(set.Roads) && err == nil; i++ {
		r := &set.Roads[i]
		err = readCSV(r.File, open, table.Of("site marks", numberedFields("mile"), appendTo(&r.Marks)))
	}
	return err
}

func appendTo[T any](list *[]T) func(*T, diag.Location) error {
	return func(item *T, _ diag.Location) error {
		*list = append(*list, *item)
		return nil
	}
}

func readCSV(name string, open func(string) (*textio.Input, error), sinks ...table.Sink) error {
	if name == "" {
		return nil
	}
	in, err := open(name)
	if err != nil {
		return diag.InField("file", err)
	}
	t, err := table.Open(in, table.Options{Format: table.CSV, Hold: true}, sinks...)
	if err != nil {
		return err
	}
	before := in.Log.Errors
	if err = t.Read(); err == nil && (t.IsEmpty() || in.Log.Errors > before) {
		err = diag.Errorf("file", "%s is empty or has bad rows", name)
	}
	return err
}
