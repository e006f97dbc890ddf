package logbook

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"avtool/internal/chart"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/quantity"
)

// Plot collects flights for a picture. It keeps only the first flight's trace.
type Plot struct {
	Units ogn.Units
	// NameOf returns an airfield's name, or "".
	NameOf func(*Airfield) string

	flights []*Flight
	spans   map[*Flight][2]int64 // the first and the last second of each
}

// Add adds a flight, which must have a trace.
func (p *Plot) Add(f *Flight) {
	if p.spans == nil {
		p.spans = map[*Flight][2]int64{}
	}
	span := [2]int64{f.trace[0].Second, f.trace[len(f.trace)-1].Second}
	if f.Takeoff.OK {
		span[0] = f.Takeoff.V.Second
	}
	if f.Landing.OK {
		span[1] = f.Landing.V.Second
	}
	p.spans[f] = span
	p.flights = append(p.flights, f)
	if len(p.flights) > 1 {
		f.trace = nil
	}
}

// Picture draws a single flight as a trace and a barogram, or several flights as a timeline.
func (p *Plot) Picture() (*chart.Picture, error) {
	switch len(p.flights) {
	case 0:
		return nil, diag.Errorf("", "there are no flights to draw")
	case 1:
		return p.flights[0].picture(p.Units), nil
	}
	return p.day()
}

// x returns a second's place on a time axis, which shows the clock of the flight's zone.
func (f *Flight) x(second int64) float64 {
	_, offset := f.start().Zone()
	return chart.Seconds(f.moment(second).Time) + float64(offset)
}

func (f *Flight) newPicture(title string, panels ...chart.Panel) *chart.Picture {
	return &chart.Picture{Title: title, IsUndated: !f.isDated(), Zone: f.start().Format("MST"), Panels: panels}
}

func (f *Flight) describe(what string, e *End) string {
	if e.IsEstimated {
		what += " about"
	}
	text := what + f.moment(e.Second).Format(" 15:04")
	if e.Airfield != nil {
		text += " " + e.Airfield.Ident
	}
	return text
}

func (f *Flight) estimateMark() string {
	if f.Takeoff.V.IsEstimated || f.Landing.V.IsEstimated {
		return "~"
	}
	return ""
}

func (f *Flight) title() string {
	parts := []string{cmp.Or(f.Name(), "Flight")}
	if f.Launch != 0 {
		parts = append(parts, launches.Name(f.Launch))
	}
	if minutes, ok := f.durationMin(); ok {
		parts = append(parts, fmt.Sprintf("%s%.0f min", f.estimateMark(), minutes))
	}
	return strings.Join(parts, ", ")
}

func (f *Flight) picture(units ogn.Units) *chart.Picture {
	unit := units.HeightUnit()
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
	return f.newPicture(f.title(), trace, barogram)
}
