package output

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/textio"
)

// rowsPerBatch bounds the memory of a table.
const rowsPerBatch = 2000

// An encoded record is a marker byte, followed by cells that each start with a
// tab. Cells contain no tabs, because textio.Printable escapes them.
const (
	rowMark   = 'r' // a cell for each column
	cardMark  = 'c' // names and values in turn
	cellStart = "\t"
)

func tableLayout(header Header) Layout[Record] {
	t := &table{header: header}
	return Layout[Record]{Encode: t.encode, Joiner: t}
}

// table lays out columns for people. It measures rows in batches and keeps the
// widths, so a live feed stays aligned in constant memory.
type table struct {
	header Header

	rows    [][]string
	widths  []int // 0 for a column that is not shown
	written bool
}

func (t *table) encode(dst []byte, rec Record) []byte {
	mark := len(dst)
	dst = append(dst, cardMark)
	appendField := func(name, text string) {
		dst = appendStrings(dst, cellStart, name, cellStart, textio.Printable(text))
	}
	if !t.header.UserSelected && rec.Card(appendField) {
		return dst
	}
	dst[mark] = rowMark
	for i := range t.header.Columns {
		text := string(rec.AppendCell(nil, i))
		dst = appendStrings(dst, cellStart, textio.Printable(text))
	}
	return dst
}

func (t *table) Add(w *bufio.Writer, encoded []byte) {
	cells := strings.Split(string(encoded), cellStart)[1:]
	if encoded[0] == cardMark {
		t.Flush(w)
		t.writeCard(w, slices.Collect(slices.Chunk(cells, 2)))
		return
	}
	if !t.header.UserSelected && t.lacksMainFields(cells) {
		return
	}
	t.rows = append(t.rows, cells)
	if len(t.rows) >= rowsPerBatch {
		t.Flush(w)
	}
}

func (t *table) lacksMainFields(cells []string) bool {
	for i, cell := range cells {
		if cell != "" && !t.header.Columns[i].IsOptional {
			return false
		}
	}
	return true
}

// Flush writes the buffered rows. It repeats the header if the widths have
// changed.
func (t *table) Flush(w *bufio.Writer) {
	if len(t.rows) == 0 {
		return
	}
	var titles []string
	if widths := t.measure(); !slices.Equal(widths, t.widths) {
		t.widths = widths
		titles = t.header.Names()
		t.separate(w)
	}
	if t.header.Width > 0 {
		t.alignNumbers(append(t.rows, titles))
	}
	w.Write(draw(titles, t.rows, t.widths, t.header.Bold))
	t.rows = t.rows[:0]
}

// alignNumbers pads the cells of numeric columns on the left.
func (t *table) alignNumbers(rows [][]string) {
	for _, row := range rows {
		for i, cell := range row {
			if t.header.Columns[i].IsNumeric {
				row[i] = fmt.Sprintf("%*s", t.widths[i], cell)
			}
		}
	}
}

func (t *table) End(w *bufio.Writer) { t.Flush(w) }

// separate puts an empty line before each header or card but the first.
func (t *table) separate(w *bufio.Writer) {
	if t.written {
		w.WriteString("\n")
	}
	t.written = true
}

// measure returns the column widths, grown to fit the buffered rows. A column
// stays hidden while it is empty, unless the user selected it.
func (t *table) measure() []int {
	widths := make([]int, len(t.header.Columns))
	copy(widths, t.widths)
	for i, widest := range widestCells(t.rows) {
		column := t.header.Columns[i]
		if widest > 0 || t.header.UserSelected || column.MinWidth > 0 {
			widths[i] = max(widths[i], widest, len(column.Name), column.MinWidth)
		}
	}
	room := t.header.Width + columnGap
	for i, width := range widths {
		if t.header.Columns[i].IsOptional && width+columnGap > room {
			widths[i] = 0
		} else if width > 0 {
			room -= width + columnGap
		}
	}
	shrink(widths, t.header.Width)
	return widths
}

// writeCard writes one record with a field on each line.
func (t *table) writeCard(w *bufio.Writer, fields [][]string) {
	widths := widestCells(fields)
	shrink(widths, t.header.Width)
	t.separate(w)
	w.Write(draw(nil, fields, widths, false))
	t.widths = nil // The next row needs its header again.
}
