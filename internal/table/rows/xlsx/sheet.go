package xlsx

import (
	"fmt"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/table/rows"
)

// Sheet reads the rows of one sheet. It leaves out empty rows, and a row's
// location is its number.
type Sheet struct {
	book *Book
	x    *tree.XML
	// atRow is set if x is at a row element that has not been read.
	atRow  bool
	number int // of the last row
	size   int
	err    error
}

// Sheet returns a reader of the sheet with the given index in Sheets.
func (b *Book) Sheet(index int) (*Sheet, error) {
	x, err := b.openPart(b.sheets[index].path)
	return &Sheet{book: b, x: x}, err
}

// Read implements rows.Reader.
func (s *Sheet) Read(row *rows.Row) bool {
	for s.err == nil && !s.atRow && s.x.Next() {
		s.atRow = s.x.Name() == "row"
	}
	if s.err != nil || !s.atRow {
		return false
	}
	s.atRow = false
	s.err = s.startRow(row)
	for s.err == nil && !s.atRow && s.x.Next() {
		switch s.x.Name() {
		case "row":
			s.atRow = true
		case "c":
			s.err = s.addCell(row)
		}
	}
	return s.Err() == nil
}

// WouldBlock implements rows.Reader.
func (s *Sheet) WouldBlock() bool { return false }

// Err implements rows.Reader.
func (s *Sheet) Err() error {
	if s.err != nil {
		return s.err
	}
	return describe(s.x.Err())
}

func (s *Sheet) startRow(row *rows.Row) error {
	stated, _ := quantity.ParseDigits(s.x.Attribute("r"))
	s.number = max(stated, s.number+1)
	if s.number > maxRows {
		return errLimit("1,048,576 rows")
	}
	row.Reset()
	row.Location = diag.Location{File: s.book.file, Line: s.number}
	row.IsHidden = isTrue(s.x.Attribute("hidden"))
	return nil
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (s *Sheet) addCell(row *rows.Row) error {
	column := max(columnOf(s.x.Attribute("r")), len(row.Cells)+1)
	if column > rows.MaxColumns {
		return errLimit("16,384 columns")
	}
	element, ok := s.x.Value()
	if !ok {
		return describe(s.x.Err())
	}
	c, err := s.book.cellOf(element)
	if err != nil {
		return err
	}
	const cellOverhead = 4 // so that a sparse sheet cannot ask for unlimited memory
	s.size += len(c.Text) + cellOverhead*(column-len(row.Cells))
	if s.size > maxUnpacked {
		return errLimit("256 MiB for the text of a sheet")
	}
	row.Cells = append(row.Cells, make([]rows.Cell, column-len(row.Cells))...)
	row.Cells[column-1] = c
	return nil
}

// columnOf returns 28 for AB7, and 0 if there are no letters.
func columnOf(reference string) (column int) {
	for _, c := range []byte(strings.ToUpper(reference)) {
		if c >= 'A' && c <= 'Z' && column <= rows.MaxColumns {
			column = 26*column + int(c-'A') + 1
		}
	}
	return column
}

// cellOf converts a c element (ECMA-376 part 1, section 18.3.1.4).
func (b *Book) cellOf(element tree.Value) (rows.Cell, error) {
	value, kind := element.TextOf("v"), element.TextOf("t")
	format := generalFormat
	if style, _ := quantity.ParseDigits(element.TextOf("s")); style < len(b.formats) {
		format = b.formats[style]
	}
	isEmptyText := kind == "str" && element.Has("v")
	switch {
	case kind == "inlineStr":
		item, _ := element.Member("is")
		return format.renderText(richText(item)), nil
	case value == "" && element.Has("f") && !isEmptyText:
		reason := "the formula " + diag.Quote("="+element.TextOf("f")) +
			" has no stored value; open the workbook in a spreadsheet and save it again"
		return rows.Cell{Text: reason, Kind: rows.Unreadable}, nil
	case value == "":
		return rows.Cell{}, nil
	case kind == "s":
		i, ok := quantity.ParseDigits(value)
		if !ok || i >= len(b.strings) {
			return rows.Cell{}, errDamaged(fmt.Errorf("cell %s names a text that is not there", element.TextOf("r")))
		}
		return format.renderText(b.strings[i]), nil
	case kind == "str":
		return format.renderText(unescape(value)), nil
	case kind == "b":
		return rows.Cell{Text: strconv.FormatBool(isTrue(value))}, nil
	}
	if number, isNumber := quantity.ParseFloat(value); isNumber && kind != "d" {
		return format.renderNumber(number, b.epoch), nil
	}
	return rows.Cell{Text: value}, nil
}
