package workbook

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// LineBreak stands for one within a cell, so that a line of the text is a row of the
// sheet. No XML can hold it.
const LineBreak = "\x1e"

// Text returns a sheet as CSV with commas.
func (b *Book) Text(sheet string) (io.Reader, error) {
	i := slices.Index(b.Sheets(), sheet)
	x, err := b.openPart(b.sheets[i].path)
	return &sheetText{book: b, x: x}, err
}

// Start returns the first rows of a sheet's Text.
func (b *Book) Start(sheet string) (string, error) {
	const size = 16 << 10
	text, err := b.Text(sheet)
	if err != nil {
		return "", err
	}
	start, err := io.ReadAll(io.LimitReader(text, size))
	return string(start), err
}

// sheetText turns cells into text as it is read.
type sheetText struct {
	book        *Book
	x           *tree.XML
	pending     bytes.Buffer
	row, column int // the last ones that were begun, counted from 1
	size        int
}

func (t *sheetText) Read(p []byte) (int, error) {
	for t.pending.Len() == 0 {
		if err := t.step(); err != nil {
			return 0, err
		}
		t.size += t.pending.Len()
		if t.size > maxUnpacked {
			return 0, errLimit("256 MiB for the text of a sheet")
		}
	}
	return t.pending.Read(p)
}

// step turns the next element into text.
func (t *sheetText) step() error {
	if !t.x.Next() {
		if t.row > 0 && t.x.Err() == nil {
			t.row = 0
			return t.pending.WriteByte('\n')
		}
		return cmp.Or(describe(t.x.Err()), io.EOF)
	}
	switch t.x.Name() {
	case "row":
		row, ok := quantity.ParseDigits(t.x.Attribute("r"))
		if !ok || row <= t.row {
			row = t.row + 1
		}
		if row > maxRows {
			return errLimit("1,048,576 rows")
		}
		t.pending.WriteString(strings.Repeat("\n", row-max(1, t.row)))
		t.row = row
		t.column = 0
	case "c":
		return t.cell()
	}
	return nil
}

func (t *sheetText) cell() error {
	column := max(columnOf(t.x.Attribute("r")), t.column+1)
	if column > maxColumns {
		return errLimit("16,384 columns")
	}
	cell, ok := t.x.Value()
	if !ok {
		return describe(t.x.Err())
	}
	text, err := t.book.textOf(cell)
	if err != nil {
		return err
	}
	t.pending.WriteString(strings.Repeat(",", column-max(1, t.column)))
	t.pending.WriteString(asCSV(text))
	t.column = column
	return nil
}

// columnOf returns 28 for AB7, and 0 if there are no letters.
func columnOf(reference string) (column int) {
	for _, c := range []byte(strings.ToUpper(reference)) {
		if c >= 'A' && c <= 'Z' && column <= maxColumns {
			column = 26*column + int(c-'A') + 1
		}
	}
	return column
}

// textOf returns a cell as the spreadsheet shows it, but with all its digits.
func (b *Book) textOf(cell tree.Value) (string, error) {
	value := cell.TextOf("v")
	if value == "" && cell.Has("f") && !cell.Has("v") {
		return "=" + cell.TextOf("f"), nil // It was never calculated, and must not pass for empty.
	}
	switch cell.TextOf("t") {
	case "s":
		i, ok := quantity.ParseDigits(value)
		if !ok || i >= len(b.strings) {
			return "", errDamaged(fmt.Errorf("cell %s names a text that is not there",
				cell.TextOf("r")))
		}
		return b.strings[i], nil
	case "inlineStr":
		item, _ := cell.Member("is")
		return richText(item), nil
	case "b":
		return strconv.FormatBool(value == "1"), nil
	case "str", "e", "d":
		return value, nil
	}
	number, isNumber := quantity.ParseFloat(value)
	if !isNumber {
		return value, nil
	}
	var format numberFormat
	if style, _ := quantity.ParseDigits(cell.TextOf("s")); style < len(b.formats) {
		format = b.formats[style]
	}
	return format.show(number, b.epoch), nil
}

var oneLine = strings.NewReplacer("\r\n", LineBreak, "\n", LineBreak, "\r", LineBreak)

func asCSV(text string) string {
	text = oneLine.Replace(strings.TrimSpace(text))
	if strings.HasPrefix(text, "'") && len(text) > 1 && strings.ContainsAny(text[1:2], "=+-@'") {
		text = "'" + text // The reader takes one off.
	}
	if strings.ContainsAny(text, `,"`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
