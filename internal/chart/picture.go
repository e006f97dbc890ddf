package chart

import (
	"bytes"
	"cmp"
	"image/color"
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"avtool/internal/textio"
)

// Lengths are in points.
const (
	width       vg.Length = 760
	margin      vg.Length = 14
	titleHeight vg.Length = 26
	lineHeight  vg.Length = 16
	curveHeight vg.Length = 170
	mapHeight   vg.Length = 520
	rowHeight   vg.Length = 18
	// axisWidth is the space for y labels. It is the same in every panel, so
	// that times line up.
	axisWidth vg.Length = 64

	textSize  vg.Length = 11
	titleSize vg.Length = 15
	pngDPI              = 120
)

// SVG returns the picture as an SVG document.
func (p *Picture) SVG() []byte {
	canvas := vgsvg.New(width, p.height())
	p.draw(draw.New(canvas))
	var data bytes.Buffer
	_, _ = canvas.WriteTo(&data) // A buffer does not fail.
	// Most viewers lack Liberation Sans, so fallback fonts are added.
	return bytes.ReplaceAll(data.Bytes(), []byte("font-family:Liberation Sans;"),
		[]byte("font-family:Liberation Sans,Arial,sans-serif;"))
}

// PNG returns the picture as a PNG file.
func (p *Picture) PNG() []byte {
	canvas := vgimg.NewWith(vgimg.UseWH(width, p.height()), vgimg.UseDPI(pngDPI))
	p.draw(draw.New(canvas))
	var data bytes.Buffer
	_, _ = vgimg.PngCanvas{Canvas: canvas}.WriteTo(&data) // A buffer does not fail.
	return data.Bytes()
}

func (p *Picture) height() vg.Length {
	height := 2*margin + lineHeight*vg.Length(len(p.Notes))
	if p.Title != "" {
		height += titleHeight
	}
	if p.Subtitle != "" {
		height += lineHeight
	}
	if p.Legend != nil {
		height += rowHeight
	}
	for i := range p.Tables {
		height += p.Tables[i].height()
	}
	for i := range p.Panels {
		height += p.Panels[i].height()
	}
	return height
}

func (p *Panel) height() vg.Length {
	switch {
	case p.IsMap:
		return mapHeight
	case p.Rows != nil:
		return rowHeight*vg.Length(len(p.Rows)) + 5*lineHeight
	}
	return curveHeight
}

var palette = [...]color.RGBA{
	Blue:   {R: 0x00, G: 0x66, B: 0xAA, A: 0xFF},
	Orange: {R: 0xD5, G: 0x5E, B: 0x00, A: 0xFF},
	Green:  {R: 0x00, G: 0x8F, B: 0x68, A: 0xFF},
	Grey:   {R: 0x77, G: 0x77, B: 0x77, A: 0xFF},
	Black:  {R: 0x22, G: 0x22, B: 0x22, A: 0xFF},
	White:  {R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF},
}

func textStyle(size vg.Length, shade Color) text.Style {
	return text.Style{
		Color:   palette[shade],
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

func (p *Picture) draw(c draw.Canvas) {
	c.SetColor(palette[White])
	c.Fill(c.Path())
	top := c.Max.Y - margin
	write := func(line string, size, height vg.Length) {
		c.FillText(textStyle(size, Black), vg.Point{X: margin, Y: top - size},
			textio.Printable(line))
		top -= height
	}
	if p.Title != "" {
		write(p.Title, titleSize, titleHeight)
	}
	if p.Subtitle != "" {
		write(p.Subtitle, textSize, lineHeight)
	}
	times := p.timeRange()
	for i := range p.Panels {
		panel := &p.Panels[i]
		area := c
		area.Rectangle = vg.Rectangle{
			Min: vg.Point{X: margin, Y: top - panel.height()},
			Max: vg.Point{X: width - margin, Y: top},
		}
		isTime := func(later Panel) bool { return later.IsTime }
		axis := timeAxis{span: times, isUndated: p.IsUndated, zone: cmp.Or(p.Zone, "UTC")}
		axis.isBottom = !slices.ContainsFunc(p.Panels[i+1:], isTime)
		panel.draw(area, axis)
		top -= panel.height()
	}
	if p.Legend != nil {
		drawLegend(c, p.Legend, top)
		top -= rowHeight
	}
	for i := range p.Tables {
		p.Tables[i].draw(c, top)
		top -= p.Tables[i].height()
	}
	for _, note := range p.Notes {
		write(note, textSize, lineHeight)
	}
}

// span is the minimum and the maximum of some values.
type span struct{ low, high float64 }

func emptySpan() span { return span{low: math.Inf(1), high: math.Inf(-1)} }

func (s *span) add(v float64) {
	if !math.IsNaN(v) {
		s.low = min(s.low, v)
		s.high = max(s.high, v)
	}
}

// padded widens the span on each side by a fraction of its width, or by minimum
// if its width is zero.
func (s span) padded(part, minimum float64) span {
	if s.low > s.high {
		s = span{}
	}
	by := cmp.Or(part*(s.high-s.low), minimum)
	return span{low: s.low - by, high: s.high + by}
}

func (p *Panel) extent() (x, y span) {
	x, y = emptySpan(), emptySpan()
	add := func(points ...Point) {
		for _, point := range points {
			x.add(point.X)
			y.add(point.Y)
		}
	}
	for _, line := range p.Lines {
		add(line.Points...)
	}
	for _, area := range p.Areas {
		add(area.Outline...)
	}
	for _, bar := range p.Bars {
		add(Point{X: bar.From, Y: float64(bar.Row)}, Point{X: bar.To, Y: float64(bar.Row)})
	}
	for _, label := range p.Labels {
		add(label.At)
	}
	return x, y
}

// timePadding keeps the first and the last point off the edges.
const timePadding = 0.015

func (p *Picture) timeRange() span {
	times := emptySpan()
	for i := range p.Panels {
		if x, _ := p.Panels[i].extent(); p.Panels[i].IsTime && x.low <= x.high {
			times.add(x.low)
			times.add(x.high)
		}
	}
	return times.padded(timePadding, time.Hour.Seconds())
}
