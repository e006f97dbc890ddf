package chart

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"avtool/internal/textio"
)

// Table is text in columns. One with no rows is not drawn.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Column is a column of a Table.
type Column struct {
	Title     string
	IsNumeric bool // It is aligned to the right.
}

func (t *Table) height() vg.Length {
	if len(t.Rows) == 0 {
		return 0
	}
	return lineHeight*vg.Length(1+len(t.Rows)) + lineHeight/2
}

func (t *Table) draw(c draw.Canvas, top vg.Length) {
	const columnGap = 2 * textSize
	left := margin
	for i := 0; i < len(t.Columns) && len(t.Rows) > 0; i++ {
		cells := []string{t.Columns[i].Title}
		style := textStyle(textSize, Grey)
		widest := style.Width(cells[0])
		for _, row := range t.Rows {
			cells = append(cells, textio.Printable(row[i]))
			widest = max(widest, style.Width(cells[len(cells)-1]))
		}
		at := vg.Point{X: left, Y: top - textSize}
		if t.Columns[i].IsNumeric {
			style.XAlign = text.XRight
			at.X += widest
		}
		for _, cell := range cells {
			c.FillText(style, at, cell)
			style.Color = palette[Black]
			at.Y -= lineHeight
		}
		left += widest + columnGap
	}
}
