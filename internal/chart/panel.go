package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// timeAxis is the x axis that the time panels share.
type timeAxis struct {
	span
	zone      string
	isUndated bool
	isBottom  bool // no time panel is below this one
}

func (p *Panel) draw(c draw.Canvas, times timeAxis) {
	plotted := plot.New()
	x, y := p.extent()
	hasValues := y.low <= y.high
	y = y.padded(0.08, max(math.Abs(y.low)/100, 0.01))
	if !hasValues {
		y = span{high: 1}
	}
	if p.Title != "" {
		c.FillText(textStyle(textSize+1, Black),
			vg.Point{X: c.Min.X + axisWidth, Y: c.Max.Y - textSize - 2}, textio.Printable(p.Title))
		c.Max.Y -= lineHeight + 2
	}
	if p.IsMap {
		plotted.HideAxes()
		plotted.X.Padding = 0
		plotted.Y.Padding = 0
		x, y = toScale(x.padded(0.08, 100), y, c.Size())
	} else {
		x = times.span
		p.setAxes(plotted, times, hasValues)
	}
	plotted.Add(shapes{panel: p})
	plotted.X.Min, plotted.X.Max = x.low, x.high
	plotted.Y.Min, plotted.Y.Max = y.low, y.high
	if p.Rows != nil {
		plotted.Y.Min, plotted.Y.Max = -0.7, float64(len(p.Rows))-0.3
	}
	if !p.IsMap {
		c.Min.X += max(0, axisWidth-(plotted.DataCanvas(c).Min.X-c.Min.X))
		c.Max.X -= margin - (c.Max.X - plotted.DataCanvas(c).Max.X)
		c.Max.X -= p.rowNotesWidth()
		c.Min.Y += 4
	}
	plotted.BackgroundColor = nil
	plotted.Draw(c)
}

func (p *Panel) setAxes(plotted *plot.Plot, times timeAxis, hasValues bool) {
	for _, axis := range []*plot.Axis{&plotted.X, &plotted.Y} {
		style := textStyle(textSize-1, Black)
		axis.Tick.Label.Font = style.Font
		axis.Label.TextStyle.Font = style.Font
		axis.Color = palette[Grey]
		axis.Tick.Color = palette[Grey]
		axis.Padding = 0
	}
	plotted.X.Tick.Marker = plot.ConstantTicks(timeTicks(times))
	if times.isBottom {
		plotted.X.Label.Text = describeTimes(times)
	}
	plotted.Y.Label.Text = textio.Printable(p.YLabel)
	plotted.Y.Tick.Marker = plot.TickerFunc(numberTicks)
	if !hasValues {
		plotted.Y.Tick.Marker = plot.ConstantTicks{{Value: 0.5, Label: "no values"}}
	}
	if p.Rows != nil {
		var ticks plot.ConstantTicks
		for i, name := range p.Rows {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: textio.Printable(name)})
		}
		plotted.Y.Tick.Marker = ticks
		plotted.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color = color.Gray{Y: 0xE4}
	grid.Horizontal.Color = grid.Vertical.Color
	plotted.Add(grid)
}

// toScale widens one span, so that both axes have the same scale.
func toScale(x, y span, size vg.Point) (span, span) {
	metresPerPoint := max((x.high-x.low)/float64(size.X), (y.high-y.low)/float64(size.Y))
	fit := func(s span, length vg.Length) span {
		middle, half := (s.low+s.high)/2, metresPerPoint*float64(length)/2
		return span{low: middle - half, high: middle + half}
	}
	return fit(x, size.X), fit(y, size.Y)
}

// shapes draws the areas, lines and labels of a panel.
type shapes struct{ panel *Panel }

// Plot implements plot.Plotter.
func (m shapes) Plot(c draw.Canvas, plotted *plot.Plot) {
	const maxDots = 100
	toX, toY := plotted.Transforms(&c)
	place := func(points ...Point) (placed []vg.Point) {
		for _, p := range points {
			if !math.IsNaN(p.Y) {
				placed = append(placed, vg.Point{X: toX(p.X), Y: toY(p.Y)})
			}
		}
		return placed
	}
	m.panel.drawRows(c, plotted)
	labels := labelPlacer{canvas: c}
	for _, area := range m.panel.Areas {
		// The outline keeps an area visible when it is thinner than a pixel.
		outline := place(area.Outline...)
		c.FillPolygon(palette[area.Color], outline)
		c.StrokeLines(draw.LineStyle{Color: palette[area.Color], Width: 0.6},
			append(outline, outline[0]))
		labels.lines = append(labels.lines, append(outline, outline[0]))
	}
	count := 0
	for _, line := range m.panel.Lines {
		count += len(line.Points)
	}
	for _, line := range m.panel.Lines {
		points := place(line.Points...)
		labels.lines = append(labels.lines, points)
		if len(points) > 1 {
			c.StrokeLines(draw.LineStyle{Color: palette[line.Color], Width: 1.2}, points)
		}
		showsDots := count <= maxDots && !line.IsPlain
		if len(points) == 1 || showsDots {
			for _, p := range points {
				c.DrawGlyph(
					draw.GlyphStyle{Color: palette[line.Color], Radius: 2, Shape: draw.CircleGlyph{}}, p)
			}
		}
	}
	if m.panel.IsMap {
		labels.taken = []vg.Rectangle{drawScaleBar(c, plotted, m.panel.InNauticalMiles), drawNorthArrow(c)}
	}
	for _, label := range m.panel.Labels {
		labels.points = append(labels.points, place(label.At)[0])
	}
	for i, label := range m.panel.Labels {
		if m.panel.IsMap {
			labels.draw(labels.points[i], label)
		} else {
			drawLabel(c, labels.points[i], label)
		}
	}
}

const tick = 4

var decorationPen = draw.LineStyle{Color: palette[Black], Width: 1.2}

// drawScaleBar draws a map's scale, and returns the space that it takes.
func drawScaleBar(c draw.Canvas, plotted *plot.Plot, inNauticalMiles bool) vg.Rectangle {
	across := plotted.X.Max - plotted.X.Min
	unit, name := quantity.Metres, "m"
	switch {
	case inNauticalMiles:
		unit, name = quantity.NauticalMiles, "NM"
	case roundStep(across/10) >= 1000:
		unit, name = quantity.Kilometres, "km"
	}
	length := roundStep(quantity.Metres.To(unit, across/10))
	left := vg.Point{X: c.Min.X, Y: c.Min.Y + lineHeight}
	right := left.Add(vg.Point{X: c.Size().X * vg.Length(unit.To(quantity.Metres, length)/across)})
	c.StrokeLines(decorationPen, []vg.Point{left.Add(vg.Point{Y: tick}), left, right, right.Add(vg.Point{Y: tick})})
	label := Label{Text: quantity.Format(length) + " " + name, Toward: Point{X: 1}, Color: Black}
	drawLabel(c, right, label)
	return vg.Rectangle{Min: c.Min, Max: labelBox(right, label, labelGap).Max}
}

// drawNorthArrow draws an arrow to true north, and returns the space that it takes.
func drawNorthArrow(c draw.Canvas) vg.Rectangle {
	const arrow = 34
	tip := vg.Point{X: c.Max.X - margin, Y: c.Max.Y - lineHeight}
	c.StrokeLines(decorationPen, []vg.Point{tip.Sub(vg.Point{Y: tick}), tip.Sub(vg.Point{Y: arrow})})
	c.FillPolygon(
		palette[Black],
		[]vg.Point{
			tip,
			tip.Add(vg.Point{X: tick, Y: -3 * tick}),
			tip.Add(vg.Point{X: -tick, Y: -3 * tick}),
		},
	)
	drawLabel(c, tip, Label{Text: "N", Toward: Point{Y: 1}, Color: Black})
	return vg.Rectangle{Min: tip.Sub(vg.Point{X: margin, Y: arrow}), Max: c.Max}
}
