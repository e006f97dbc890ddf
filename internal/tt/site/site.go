// Package site holds the configuration of an APRStt gateway: the station, the
// corral, and the local meaning of position formats and macros. It reads
// avtool's YAML site files and Dire Wolf's configuration.
package site

import (
	"cmp"
	"errors"
	"fmt"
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
	"avtool/internal/tt"
)

// Site is a gateway's configuration. It implements tt.Site.
type Site struct {
	Header        aprs.Header
	Position      opt.Value[geo.Point]
	Beacon        opt.Value[Beacon]
	Corral        opt.Value[Corral]
	DTMFClock     bool // the time is set by the D88 command, not by the system
	MessageTo     string
	UserComment   string
	Timeout       time.Duration // how long a silent user is kept
	CallRetention time.Duration // how long a callsign is remembered

	// HashCancels selects Dire Wolf's behaviour, in which a # before the
	// callsign cancels the fields.
	HashCancels bool
	ShortDigits bool // use abbreviated Morse digits
	// IgnoresOtherKeys is set if keys that cannot be APRStt get no reply.
	IgnoresOtherKeys bool
	// IdentifyEvery is how soon the gateway's callsign follows a reply. Zero means never.
	IdentifyEvery time.Duration
	KISSPort      int

	callWait       time.Duration
	corralLocation diag.Location

	statuses [10]string

	formats []format
	macros  []macro

	index          *formatIndex
	indexedFormats int
}

// Beacon describes the gateway's own object (APRStt 2.41, GATEWAY
// IDENTIFICATION PACKET).
type Beacon struct {
	Name, Comment string
	Ambiguity     int
}

// defaultBeaconName is the name of a gateway that has neither a name nor its own frequency.
const defaultBeaconName = "APRStt"

// CheckName returns an error if other gateways are likely to use the beacon's name. On the
// internet, objects of one name replace each other.
func (b Beacon) CheckName() error {
	_, isBareFrequency := quantity.ParseFloat(b.Name)
	if !isBareFrequency && !strings.EqualFold(b.Name, defaultBeaconName) {
		return nil
	}
	return fmt.Errorf("the beacon's name %s is not unique, so other gateways will replace it on the map; "+
		"set a name such as APRSttXYZ or 147.10ttX", b.Name)
}

// Corral is the area of the map in which users without a position are listed
// (APRStt 2.41, PLACEMENT).
type Corral struct {
	Origin                    geo.Point
	RowStepMin, ColumnStepMin float64
	Rows                      int
	Ambiguity                 int
}

// Slot returns the position of the slot with the given index.
func (c Corral) Slot(i int) geo.Point {
	return geo.Point{
		Lat: max(-90, min(90, c.Origin.Lat+float64(i%c.Rows)*c.RowStepMin/60)),
		Lon: geo.WrapLongitude(c.Origin.Lon + float64(i/c.Rows)*c.ColumnStepMin/60),
	}
}

// defaultCorral returns the corral of a site that defines none: a list just
// north of the gateway.
func defaultCorral(gateway geo.Point) Corral {
	const rowStepMin = 0.1
	return Corral{
		Origin:        geo.Point{Lat: gateway.Lat + rowStepMin/60, Lon: gateway.Lon},
		RowStepMin:    rowStepMin,
		ColumnStepMin: 10 * rowStepMin,
		Rows:          20,
	}
}

// NoCall is the gateway's callsign if the site gives none.
const NoCall = "N0CALL"

func newSite() *Site {
	return &Site{
		Header:        aprs.Header{Source: NoCall, Tocall: "APT001", Path: "WIDE1-1"},
		Timeout:       80 * time.Minute,
		CallRetention: 30 * 24 * time.Hour,
		callWait:      tt.DefaultCallWait,
		statuses:      tt.Statuses,
	}
}

// Load reads a YAML site file or a direwolf.conf. It calls open for each CSV
// file that the site refers to.
func Load(in *textio.Input, open func(name string) (*textio.Input, error)) (*Site, error) {
	const maxSize = 1 << 20
	var all []string
	size := 0
	lines := in.Lines(textio.LineLimit)
	lines.StopAtLimit = true
	for lines.Next() {
		size += len(lines.Text()) + 1
		if size > maxSize {
			return nil, diag.Errorf("",
				"a site file may be at most 1 MiB; move long tables into CSV files")
		}
		all = append(all, lines.Text())
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	s := newSite()
	if isDireWolf(all) {
		s.readDireWolf(all, in)
		return s, s.finish()
	}
	return s, s.readYAML(strings.Join(all, "\n"), in, open)
}

// CallWait returns how soon a callsign must follow the fields that belong to it.
func (s *Site) CallWait() time.Duration { return s.callWait }

// StatusWords returns the words for the status digits.
func (s *Site) StatusWords() [10]string { return s.statuses }

// Locate returns the meaning of a position field. The first matching format
// wins.
func (s *Site) Locate(keys string) (tt.Spot, error) {
	i := s.indexed().first(s.formats, keys)
	if i < 0 {
		return tt.Spot{}, diag.Errorf("", "%s is in none of the site's formats: %s",
			diag.Quote(keys), strings.Join(s.patterns(keys), ", "))
	}
	digits, _ := s.formats[i].pattern.match(keys)
	spot, err := s.formats[i].locate(digits)
	if err == nil && !spot.Point.V.Valid() {
		err = diag.Errorf("", "is off the globe")
	}
	if err != nil {
		return tt.Spot{}, diag.Errorf("", "%s %w", keys, diag.AsError(err).Cause)
	}
	return spot, nil
}

// patterns returns a few of the site's patterns for an error message,
// preferring those that resemble keys.
func (s *Site) patterns(keys string) (all []string) {
	var alike []string
	for _, f := range s.formats {
		all = append(all, string(f.pattern))
		if len(keys) >= 2 && f.isNamed(keys[:2]) {
			alike = append(alike, string(f.pattern))
		}
	}
	if alike != nil {
		all = alike
	}
	return all[:min(len(all), 12)]
}

// distanceToleranceM is the difference below which two distances count as
// equal.
const distanceToleranceM = 0.5

// KeysFor returns the position field for a place or a point. It picks the
// format that comes nearest, and the shortest keys in a tie.
func (s *Site) KeysFor(want tt.Spot, name string) (string, error) {
	if name != "" &&
		!slices.ContainsFunc(s.formats, func(f format) bool { return f.isNamed(name) }) {
		return "", diag.Errorf("", "the site has no format %s; it has %s",
			name, strings.Join(s.patterns(""), ", "))
	}
	if !want.Point.OK {
		keys, spot, err := s.findPlace(want.Name)
		if err != nil || name == "" || strings.HasPrefix(keys, strings.ToUpper(name)) {
			return keys, err
		}
		want.Point = spot.Point
	}
	best := ""
	bestM := math.Inf(1)
	for _, i := range s.candidates(want.Point.V, name) {
		f := &s.formats[i]
		if name != "" && !f.isNamed(name) {
			continue
		}
		digits, ok := f.keysFor(want.Point.V)
		keys, fits := f.pattern.fill(digits)
		// Decode the keys again, because an earlier format may shadow them.
		spot, err := s.Locate(keys)

		metres := spot.Point.V.Distance(want.Point.V)
		isAsNearAndShorter := metres < bestM+distanceToleranceM && len(keys) < len(best)
		isBetter := metres < bestM-distanceToleranceM || isAsNearAndShorter
		if ok && fits && err == nil && spot.Point.OK && isBetter {
			best = keys
			bestM = metres
		}
	}
	if best == "" {
		return "", diag.Errorf("", "%g, %g is outside the range of %s",
			want.Point.V.Lat, want.Point.V.Lon, cmp.Or(name, "every format of the site"))
	}
	return best, nil
}

func (s *Site) findPlace(name string) (keys string, spot tt.Spot, err error) {
	if at, ok := s.indexed().places[strings.ToUpper(strings.TrimSpace(name))]; ok {
		f := &s.formats[at.format]
		keys, _ = f.pattern.fill(f.numbered(f.places[at.place].Number))
		spot, err = s.Locate(keys)
		return keys, spot, err
	}
	var names []string
	for _, f := range s.formats {
		for _, p := range f.places {
			names = append(names, p.Name)
		}
	}
	hint := ""
	if near := diag.Suggest(name, names, 1); len(near) > 0 {
		hint = "; did you mean " + diag.Quote(near[0]) + "?"
	}
	return "", spot, diag.Errorf("", "the site has no place %s%s", diag.Quote(name), hint)
}

// AmbiguityKeys returns the field that blanks the given number of digits.
func (s *Site) AmbiguityKeys(digits int) (string, bool) {
	for _, f := range s.formats {
		if f.blanks {
			return f.pattern.fill(f.pattern.numbers("x", float64(digits)))
		}
	}
	return "", false
}

// checkMacros runs each macro once, so that a recursive one is rejected at load
// time.
func (s *Site) checkMacros() error {
	codec := tt.Codec{Site: s}
	for _, m := range s.macros {
		sample := strings.NewReplacer("x", "0", "y", "0", "z", "0").Replace(string(m.pattern))
		if _, err := codec.Decode(sample+"#", nil); errors.Is(err, tt.ErrEndlessMacro) {
			return diag.At(m.location, diag.Errorf("macro", "%s expands recursively", m.pattern))
		}
	}
	return nil
}
