package logbook

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"avtool/internal/chart"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/quantity"
)

// Plot collects flights for a picture. It keeps only the first flight's trace.
type Plot struct {
	Units ogn.Units

	flights []*Flight
	spans   map[*Flight][2]int64 // the first and the last second in which each was heard
}

// Add adds a flight, which must have a trace.
func (a *Plot) Add(f *Flight) {
	if a.spans == nil {
		a.spans = map[*Flight][2]int64{}
	}
	a.spans[f] = [2]int64{f.trace[0].Second, f.trace[len(f.trace)-1].Second}
	a.flights = append(a.flights, f)
	if len(a.flights) > 1 {
		f.trace = nil
	}
}

// Picture draws a single flight as a trace and a barogram, or several flights
// as a timeline.
func (a *Plot) Picture() (*chart.Picture, error) {
	switch len(a.flights) {
	case 0:
		return nil, diag.Errorf("", "there are no flights to draw")
	case 1:
		return a.flights[0].picture(a.Units), nil
	}
	return a.day()
}

func (f *Flight) x(second int64) float64 { return chart.Seconds(f.timeline.Moment(second).Time) }

func (f *Flight) isDated() bool { return f.timeline.Moment(0).IsDated }

func (f *Flight) picture(units ogn.Units) *chart.Picture {
	unit := quantity.Feet
	if units == ogn.Metric {
		unit = quantity.Metres
	}
	var path, heights []chart.Point
	for _, at := range f.trace {
		path = append(path, chart.OnMap(f.trace[0].Point, at.Point))
		height := quantity.Feet.To(unit, at.Altitude().Or(math.NaN()))
		heights = append(heights, chart.Point{X: f.x(at.Second), Y: height})
	}
	trace := chart.Panel{IsMap: true, Lines: []chart.Line{{Points: path, IsPlain: true}}}
	mark := func(at chart.Point, text string, side float64, shade chart.Color) {
		trace.Lines = append(trace.Lines, chart.Line{Points: []chart.Point{at}, Color: shade})
		trace.Labels = append(trace.Labels,
			chart.Label{At: at, Text: text, Toward: chart.Point{X: side}, Color: shade})
	}
	if f.Takeoff.OK {
		mark(path[0], f.describe("take-off", &f.Takeoff.V), 1, chart.Green)
	}
	if f.Landing.OK {
		mark(path[len(path)-1], f.describe("landing", &f.Landing.V), -1, chart.Orange)
	}
	barogram := chart.Panel{
		Title:  "Altitude",
		YLabel: unit.String(),
		IsTime: true,
		Lines:  chart.BreakAtGaps(heights, minReportedGap),
	}
	return &chart.Picture{
		Title:     f.title(),
		IsUndated: !f.isDated(),
		Panels:    []chart.Panel{trace, barogram},
	}
}

func (f *Flight) describe(what string, e *End) string {
	text := what + f.timeline.Moment(e.Second).Format(" 15:04")
	if e.Airfield != nil {
		text += " " + e.Airfield.Ident
	}
	return text
}

func (f *Flight) title() string {
	parts := []string{cmp.Or(f.Name(), "Flight"), launches.Name(f.Launch)}
	if minutes, ok := f.durationMin(); ok {
		parts = append(parts, fmt.Sprintf("%.0f min", minutes))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }),
		", ")
}

var launchColors = [...]chart.Color{
	0:       chart.Grey,
	Winch:   chart.Blue,
	Aerotow: chart.Orange,
	Self:    chart.Green,
}

// day draws a timeline with a row for each aircraft, in the order of their
// first flights.
func (a *Plot) day() (*chart.Picture, error) {
	const maxRows, halfBar = 200, 0.32
	slices.SortStableFunc(a.flights, compareFlights)
	panel := chart.Panel{IsTime: true}
	for _, f := range a.flights {
		row := slices.Index(panel.Rows, f.Name())
		if row < 0 {
			row = len(panel.Rows)
			panel.Rows = append(panel.Rows, f.Name())
		}
		if row == maxRows {
			return nil, diag.Errorf("",
				"cannot plot more than %d aircraft; select some with --field or --address", maxRows)
		}
		from, to, y := f.x(a.spans[f][0]), f.x(a.spans[f][1]), float64(row)
		panel.Areas = append(panel.Areas, chart.Area{
			Color: launchColors[f.Launch],
			Outline: []chart.Point{
				{X: from, Y: y - halfBar}, {X: to, Y: y - halfBar},
				{X: to, Y: y + halfBar}, {X: from, Y: y + halfBar},
			},
		})
		unseen := chart.Label{
			Text:   "?",
			At:     chart.Point{X: to, Y: y},
			Toward: chart.Point{X: 1},
			Color:  chart.Black,
		}
		if !f.Takeoff.OK {
			unseen.At.X = from
			unseen.Toward.X = -1
		}
		if !f.Takeoff.OK || !f.Landing.OK {
			panel.Labels = append(panel.Labels, unseen)
		}
	}
	return &chart.Picture{
		Title:     diag.Plural(len(a.flights), "flight"),
		IsUndated: !a.flights[0].isDated(),
		Panels:    []chart.Panel{panel},
		Notes: []string{"Launch: blue is winch, orange aerotow, green self, grey not known. " +
			"? marks an end that was not seen."},
	}, nil
}
