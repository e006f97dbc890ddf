package merge

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

// This file defines a one-line notation for the lists and the result of a
// merge. A list is its origin followed by rows, and "|" separates lists:
//
//	pub: XA name=Mill rwy=09/27:3000x50:ASP; XB at=900 | user: XA freq=TWR:118.1
//
// The origin "rows" is one of the user's tables of runways or frequencies. By
// default, a row is an airfield on the equator at an elevation of 100 ft, and
// "at" moves it north by so many metres. An underscore stands for a space.

const (
	metresPerDegree  = 111_195
	defaultElevation = 100
)

var origins = map[string]source.Origin{
	"user": source.UserSupplied, "rows": source.UserSupplied, "ewd": source.EnigmaFile,
	"pub": source.Published, "faa": source.Official, "cup": source.Informal,
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func number(text string) float64 { return must(strconv.ParseFloat(cmp.Or(text, "0"), 64)) }

func parseList(text string) *source.List {
	origin, rows, _ := strings.Cut(strings.TrimSpace(text), ":")
	list := &source.List{Origin: origins[origin]}
	for i, row := range strings.Split(rows, ";") {
		p := parsePlace(strings.Fields(row))
		p.Location = diag.Location{File: origin, Line: i + 1}
		switch origin {
		case "rows":
			list.Rows = append(list.Rows, &source.Row{Airport: p.Airport, Location: p.Location})
			continue
		case "ewd":
			p.Location = diag.AtOffset(origin, int64(i))
		case "pub", "faa":
			p.Key = p.Ident
		}
		list.Places = append(list.Places, p)
	}
	return list
}

func parsePlace(words []string) *source.Place {
	p := &source.Place{}
	p.Ident = strings.ReplaceAll(strings.TrimPrefix(words[0], "-"), "_", " ")
	p.Kind = ewd.Airfield
	p.ElevationFt = opt.Of[int16](defaultElevation)
	texts := map[string]*string{
		"name": &p.Name, "country": &p.Country,
		"icao": &p.Codes.ICAO, "gps": &p.Codes.GPS, "local": &p.Codes.Local, "iata": &p.Codes.IATA,
	}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		spaced := strings.ReplaceAll(value, "_", " ")
		parts := append(strings.Split(spaced, ":"), "", "", "")
		switch key {
		case "at":
			p.Position.Lat = number(value) / metresPerDegree
		case "kind":
			p.Kind = must(ewd.Kinds.Parse(value))
		case "wp":
			p.Waypoint = opt.Of(must(ewd.WaypointTypes.Parse(value)))
		case "mhz":
			p.FrequencyHz = opt.Of(ewd.ToHertz(number(value)))
		case "elev":
			p.ElevationFt = opt.If(int16(number(value)), value != "")
		case "unnamed":
			p.Record(report.Change{Old: spaced, Reason: report.NoDesignation})
		case "closed":
			p.Closed = true
		case "rwy":
			p.Runways = append(p.Runways, parseRunway(parts))
		case "freq":
			f := ewd.Frequency{Type: parts[0], Hz: ewd.ToHertz(number(parts[1])), Description: parts[2]}
			p.Frequencies = append(p.Frequencies, f)
		case "text":
			p.Sections = append(p.Sections, ewd.Section{Text: spaced})
		case "data":
			p.Sections = append(p.Sections, ewd.Section{Type: ewd.SectionType(number(parts[0])), Data: []byte(parts[1])})
		default:
			*texts[key] = spaced
		}
	}
	return p
}

// parseRunway parses NAME:LENGTHxWIDTH:SURFACE, followed by "approach",
// "unsurveyed" or "localizer". The approach runs 3,628 ft north from the equator.
func parseRunway(parts []string) ewd.Runway {
	length, width, _ := strings.Cut(parts[1], "x")
	r := ewd.Runway{LengthFt: uint16(number(length)), WidthFt: uint16(number(width)), Surface: parts[2]}
	designation, exact, err := ewd.ParseDesignation(parts[0])
	r.Designation = must(designation, err)
	if !exact {
		r.OriginalDesignation = parts[0]
	}
	r.BearingDeg.OK = parts[3] != ""
	switch parts[3] {
	case "approach", "unsurveyed":
		r.Unsurveyed = parts[3] == "unsurveyed"
		r.Thresholds = []ewd.Threshold{
			{ElevationFt: defaultElevation}, {Position: geo.Point{Lat: 0.01}, ElevationFt: defaultElevation},
		}
	case "localizer":
		r.Localizer = opt.Of(make([]byte, 16))
	}
	return r
}

// describe writes the result in the same notation, in the waypoint file's order.
func (r *Result) describe() string {
	var rows []string
	airports := r.Airports
	for _, w := range r.Waypoints {
		if len(airports) > 0 && isRecordOf(w, airports[0]) {
			rows = append(rows, describeAirport(airports[0]))
			airports = airports[1:]
			continue
		}
		row := describePoint(w.Ident, w.Position, w.Name) + " wp=" + w.Type.String()
		if w.FrequencyHz.V > 0 {
			row += " mhz=" + ewd.FormatMHz(w.FrequencyHz.V)
		}
		rows = append(rows, row)
	}
	for _, a := range airports {
		rows = append(rows, describeAirport(a))
	}
	return strings.Join(rows, "; ")
}

func isRecordOf(w ewd.Waypoint, a *ewd.Airport) bool {
	return w.Ident == a.Ident && w.Position == a.Position && w.Type == ewd.WaypointType(a.Kind)
}

func underscored(text string) string { return strings.Join(strings.Fields(text), "_") }

func describePoint(ident string, p geo.Point, name string) string {
	text := underscored(ident)
	if p.Lat != 0 {
		text += fmt.Sprint(" at=", math.Round(p.Lat*metresPerDegree))
	}
	if name != "" {
		text += " name=" + underscored(name)
	}
	return text
}

func describeAirport(a *ewd.Airport) string {
	text := describePoint(a.Ident, a.Position, a.Name)
	add := func(format string, args ...any) { text += strings.TrimRight(fmt.Sprintf(" "+format, args...), ":") }
	if a.Kind != ewd.Airfield {
		add("kind=%s", a.Kind)
	}
	if a.ElevationFt.V != defaultElevation {
		add("elev=%d", a.ElevationFt.V)
	}
	for _, r := range a.Runways {
		size := strings.TrimPrefix(strings.TrimSuffix(fmt.Sprintf("%dx%d", r.LengthFt, r.WidthFt), "x0"), "0")
		guidance := ""
		switch {
		case r.Localizer.OK:
			guidance = "localizer"
		case r.Unsurveyed:
			guidance = "unsurveyed"
		case r.BearingDeg.OK:
			guidance = "approach"
		}
		add("rwy=%s:%s:%s:%s", r.Designation, size, r.Surface, guidance)
	}
	for _, f := range a.Frequencies {
		add("freq=%s:%s:%s", f.Type, ewd.FormatMHz(f.Hz), f.Description)
	}
	for _, s := range a.Sections {
		if s.Type == ewd.TextSection {
			add("text=%s", underscored(s.Text))
		} else {
			add("data=%d:%s", s.Type, s.Data)
		}
	}
	return text
}

type reasons = []report.Reason

// rule is one case of a merge.
type rule struct {
	name        string
	lists, want string
	changes     reasons // every change in the report, in any order
	says        string  // part of a message or a change's detail; there may be no other message
	options     Options
}

func mergeLists(options Options, lists string) (*Result, *testenv.Log, error) {
	log := testenv.NewLog()
	b := New(options, &log.Log)
	for list := range strings.SplitSeq(lists, "|") {
		b.Add(parseList(list))
	}
	result, err := b.Finish()
	return result, log, err
}

func checkRules(t *testing.T, rules []rule) {
	for _, c := range rules {
		c.options.Waypoints = true
		c.options.Report = true
		result, log, err := mergeLists(c.options, c.lists)
		require.NoError(t, err, c.name)
		assert.Equal(t, c.want, result.describe(), c.name)

		var got reasons
		said := log.String()
		for _, change := range result.Changes {
			got = append(got, change.Reason)
			said += "\n" + change.Detail + "."
		}
		assert.ElementsMatch(t, c.changes, got, c.name)
		assert.Contains(t, said, c.says, c.name)
		for _, line := range log.Lines {
			assert.True(t, c.says != "" && strings.Contains(line, c.says), "%s: %s", c.name, line)
		}
	}
}
