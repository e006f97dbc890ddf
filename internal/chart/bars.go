package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"avtool/internal/textio"
)

const (
	barHeight  vg.Length = 13
	barGap     vg.Length = 3 // between a bar and a text beside it
	noteOffset vg.Length = 8
)

func rectangle(left, right, middle, height vg.Length) []vg.Point {
	return []vg.Point{
		{X: left, Y: middle - height/2}, {X: right, Y: middle - height/2},
		{X: right, Y: middle + height/2}, {X: left, Y: middle + height/2},
	}
}

func centredStyle(shade Color) text.Style {
	style := textStyle(textSize-1, shade)
	style.YAlign = text.YCenter
	return style
}

// rowNotesWidth returns the space that the notes need to the right of the rows.
func (p *Panel) rowNotesWidth() (width vg.Length) {
	for _, note := range p.RowNotes {
		width = max(width, noteOffset+centredStyle(Black).Width(note))
	}
	return width
}

// drawRows draws the bars and the notes of a panel's rows.
func (p *Panel) drawRows(c draw.Canvas, plotted *plot.Plot) {
	toX, toY := plotted.Transforms(&c)
	bars := slices.SortedFunc(slices.Values(p.Bars), func(a, b Bar) int { return cmp.Or(a.Row-b.Row, cmp.Compare(a.From, b.From)) })
	for i, bar := range bars {
		left, y := toX(bar.From), toY(float64(bar.Row))
		right := max(toX(bar.To), left+1)
		c.FillPolygon(palette[bar.Color], rectangle(left, right, y, barHeight))
		next := c.Max.X
		if i+1 < len(bars) && bars[i+1].Row == bar.Row {
			next = toX(bars[i+1].From)
		}
		switch width := centredStyle(Black).Width(bar.Text); {
		case width+2 <= right-left:
			c.FillText(centredStyle(White), vg.Point{X: (left + right - width) / 2, Y: y}, bar.Text)
		case width+2*barGap <= next-right:
			c.FillText(centredStyle(Black), vg.Point{X: right + barGap, Y: y}, bar.Text)
		}
	}
	for row, note := range p.RowNotes {
		c.FillText(centredStyle(Black), vg.Point{X: c.Max.X + noteOffset, Y: toY(float64(row))}, textio.Printable(note))
	}
}

func drawLegend(c draw.Canvas, entries []LegendEntry, top vg.Length) {
	const swatch, spacing = 16, 18
	x, y := margin, top-rowHeight/2
	for _, entry := range entries {
		c.FillPolygon(palette[entry.Color], rectangle(x, x+swatch, y, textSize))
		x += swatch + 2*barGap
		c.FillText(centredStyle(Black), vg.Point{X: x, Y: y}, entry.Text)
		x += centredStyle(Black).Width(entry.Text) + spacing
	}
}
