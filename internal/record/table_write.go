package record

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	tableBatch      = 2000 // rows that are measured together
	columnGap       = 2
	narrowestShrunk = 12
)

// tableEncoder writes aligned columns for people. It measures rows in batches
// and keeps the widths, so a live feed stays aligned in constant memory. A cell
// too wide for the terminal goes on below; nothing is cut.
type tableEncoder[T any] struct {
	columns  Schema[T]
	all      Schema[T] // for cards
	card     func(*T) bool
	least    map[string]int
	maxWidth int  // 0 for no limit
	keepAll  bool // show a column even while it is empty

	rows    [][]string
	widths  []int // 0 for a column that is not shown
	written bool
}

func (e *tableEncoder[T]) record(dst []byte, rec *T) []byte {
	if e.card != nil && e.card(rec) {
		return e.appendCard(e.flush(dst), rec)
	}
	row := make([]string, len(e.columns))
	for i, f := range e.columns {
		row[i] = Printable(string(f.write(nil, rec)))
	}
	if e.rows = append(e.rows, row); len(e.rows) >= tableBatch {
		return e.flush(dst)
	}
	return dst
}

func (e *tableEncoder[T]) flush(dst []byte) []byte {
	if len(e.rows) == 0 {
		return dst
	}
	header := e.columns.names()
	widths := e.measure(header)
	if !slices.Equal(widths, e.widths) {
		e.widths = widths
		dst = appendRow(e.separate(dst), header, widths)
	}
	for _, row := range e.rows {
		dst = appendRow(dst, row, widths)
	}
	e.rows = e.rows[:0]
	return dst
}

func (e *tableEncoder[T]) end(dst []byte) []byte { return e.flush(dst) }

// separate puts an empty line before each header or card but the first.
func (e *tableEncoder[T]) separate(dst []byte) []byte {
	if e.written {
		dst = append(dst, '\n')
	}
	e.written = true
	return dst
}

func (e *tableEncoder[T]) measure(header []string) []int {
	widths := make([]int, len(header))
	copy(widths, e.widths)
	for _, row := range e.rows {
		for i, cell := range row {
			if least := e.least[header[i]]; cell != "" || e.keepAll || least > 0 {
				widths[i] = max(widths[i], len(header[i]), textWidth(cell), least)
			}
		}
	}
	shrink(widths, e.maxWidth)
	return widths
}

// shrink narrows the widest columns until the table fits, as far as it can.
func shrink(widths []int, maxWidth int) {
	if maxWidth == 0 {
		return
	}
	total := -columnGap
	for i := range widths {
		if widths[i] = min(widths[i], maxWidth); widths[i] > 0 {
			total += widths[i] + columnGap
		}
	}
	for ; total > maxWidth; total-- {
		widest := slices.Index(widths, slices.Max(widths))
		if widths[widest] <= narrowestShrunk {
			return
		}
		widths[widest]--
	}
}

// appendCard writes one record with a field on each line.
func (e *tableEncoder[T]) appendCard(dst []byte, rec *T) []byte {
	var rows [][]string
	widths := []int{0, 0}
	e.all.Cells(rec, func(name, cell string) {
		cell = Printable(cell)
		rows = append(rows, []string{name, cell})
		widths[0], widths[1] = max(widths[0], len(name)), max(widths[1], textWidth(cell))
	})
	shrink(widths, e.maxWidth)
	dst = e.separate(dst)
	for _, row := range rows {
		dst = appendRow(dst, row, widths)
	}
	e.widths = nil // The next row needs its header again.
	return dst
}

// appendRow writes a row, on as many lines as its cells need. It uses up row.
func appendRow(dst []byte, row []string, widths []int) []byte {
	row = slices.Clone(row)
	for more := true; more; {
		more = false
		start := len(dst)
		for i, w := range widths {
			if w == 0 {
				continue
			}
			var line string
			line, row[i] = cutToWidth(row[i], w)
			more = more || row[i] != ""
			dst = append(append(dst, line...), strings.Repeat(" ", max(0, w-textWidth(line))+columnGap)...)
		}
		dst = append(dst[:start+len(bytes.TrimRight(dst[start:], " "))], '\n')
	}
	return dst
}

// cutToWidth splits s where it passes w columns, between words if it can.
func cutToWidth(s string, w int) (line, rest string) {
	used := 0
	for i, r := range s {
		if used += runeWidth(r); used > w && i > 0 {
			if space := strings.LastIndexByte(s[:i+1], ' '); space > i/2 {
				return s[:space], s[space+1:]
			}
			// A break after a decimal point would read as two numbers.
			if mark := strings.LastIndexAny(s[:i], ".,"); mark > i/2 && (s[mark] == ',' || s[mark+1] > '9') {
				i = mark + 1
			}
			return s[:i], s[i:]
		}
	}
	return s, ""
}

func textWidth(s string) int {
	n := 0
	for _, r := range s {
		n += runeWidth(r)
	}
	return n
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	if unicode.Is(unicode.Mn, r) {
		return 0
	}
	return 1
}

// Printable escapes the characters of s that would act on a terminal.
func Printable(s string) string {
	acts := func(r rune) bool { return !unicode.IsGraphic(r) }
	if s = strings.ToValidUTF8(s, "\ufffd"); !strings.ContainsFunc(s, acts) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if acts(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
