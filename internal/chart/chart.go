// Package chart draws time series, maps and diagrams as SVG and PNG.
package chart

import (
	"math"
	"time"

	"avtool/internal/geo"
	"avtool/internal/record/output"
)

// Picture is a vertical stack of panels. Time panels share their x axis.
type Picture struct {
	Title, Subtitle string
	Panels          []Panel
	// IsUndated is set if only the times of day are known.
	IsUndated bool
	// Zone names the time zone of the time axes. The default is UTC.
	Zone string
	// The Legend, Tables and then Notes are below the panels.
	Legend []LegendEntry
	Tables []Table
	Notes  []string
}

// Panel is one plot.
type Panel struct {
	Title, YLabel string
	// IsTime is set if x is a time, in Seconds.
	IsTime bool
	// IsMap is set if x and y are metres east and north. It has a scale bar and a north
	// arrow in place of axes.
	IsMap bool
	// InNauticalMiles gives a map's scale bar in NM instead of metres.
	InNauticalMiles bool
	// Rows labels the y values 0, 1, 2 and so on, from the top.
	Rows []string
	// RowNotes are to the right of the rows.
	RowNotes []string
	Bars     []Bar

	Lines  []Line
	Areas  []Area
	Labels []Label
}

// LegendEntry explains a colour.
type LegendEntry struct {
	Color Color
	Text  string
}

// Bar is a span of time in a row. Its text is on it, or else beside it if there is room.
type Bar struct {
	Row      int
	From, To float64
	Color    Color
	Text     string
}

// Point is a position in a panel's coordinates.
type Point struct{ X, Y float64 }

// Seconds returns the x coordinate of a time.
func Seconds(t time.Time) float64 { return float64(t.Unix()) }

// OnMap projects p to metres east and north of origin.
func OnMap(origin, p geo.Point) Point {
	metres, bearing := origin.Inverse(p)
	east, north := math.Sincos(bearing * math.Pi / 180)
	return Point{X: metres * east, Y: metres * north}
}

// Color is a colour from the palette.
type Color uint8

// The colours.
const (
	Blue Color = iota
	Orange
	Green
	Grey
	Black
	White
)

// Line is a polyline. A short one also marks its points, unless IsPlain is set.
type Line struct {
	Points  []Point
	Color   Color
	IsPlain bool
}

// Area is a filled outline.
type Area struct {
	Outline []Point
	Color   Color
}

// Strip returns a rectangle of the given width along a line.
func Strip(from, to Point, width float64, shade Color) Area {
	scale := width / 2 / math.Hypot(to.X-from.X, to.Y-from.Y)
	x, y := (to.Y-from.Y)*scale, (from.X-to.X)*scale
	return Area{Color: shade, Outline: []Point{
		{X: from.X + x, Y: from.Y + y}, {X: to.X + x, Y: to.Y + y},
		{X: to.X - x, Y: to.Y - y}, {X: from.X - x, Y: from.Y - y},
	}}
}

// Label is a text beside a point.
type Label struct {
	At   Point
	Text string
	// Toward is the direction in which the text is offset from the point. If it
	// is zero, the text is centred on the point. On a map it is only a preference.
	Toward Point
	Color  Color
}

// BreakAtGaps splits points into lines at each NaN, and wherever x advances by
// more than gap.
func BreakAtGaps(points []Point, gap float64) (lines []Line) {
	start := 0
	for i, p := range points {
		if i > start &&
			(math.IsNaN(p.Y) || math.IsNaN(points[start].Y) || p.X-points[i-1].X > gap) {
			lines = append(lines, Line{Points: points[start:i]})
			start = i
		}
	}
	return append(lines, Line{Points: points[start:]})
}

// View returns the view of a Picture, which is the only record of its output.
func View() output.View[Picture] {
	as := func(encode func(*Picture) []byte) output.Layout[*Picture] {
		whole := func(dst []byte, p *Picture) []byte { return append(dst, encode(p)...) }
		return output.Layout[*Picture]{Encode: whole}
	}
	return output.View[Picture]{Layouts: map[output.Format]output.Layout[*Picture]{
		output.SVG: as((*Picture).SVG),
		output.PNG: as((*Picture).PNG),
	}}
}

// IsFormat reports whether format is an image format.
func IsFormat(format output.Format) bool { return format == output.SVG || format == output.PNG }
