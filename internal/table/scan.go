package table

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/table/rows"
	"avtool/internal/table/sniff"
)

// ScanOptions adapt a Scanner to a format.
type ScanOptions struct {
	// IsSingleLine is that of rows.Dialect.
	IsSingleLine func(line string) bool
	// Intercept, if not nil, sees each row first, and reports whether it has dealt with it.
	Intercept func(*rows.Row) bool
	// Spill makes surplus cells part of the last column, which is free text.
	Spill bool
	// Prefetch splits rows ahead in another goroutine.
	Prefetch bool
}

// Scanner yields the rows below a header. It skips empty rows and repeats of the
// header, and reports malformed rows.
type Scanner struct {
	Row rows.Row
	// Titles has the names of fields in place of the titles that the user has mapped to them.
	Titles []string
	// Surplus is how many more cells the row had than the header. It is negative if the row is short.
	Surplus int
	// Style is how the table writes numbers.
	Style quantity.Style

	options  ScanOptions
	log      *diag.Log
	reader   rows.Reader
	csv      *rows.CSV // nil for a workbook
	layout   sniff.Layout
	above    []string
	isNative bool
	previous rows.Row
	// lineOffset is a row's line minus its number.
	lineOffset int
}

// Scan starts on the rows below a header, for a format that has its own reader. The caller must call Close.
func (t *Table) Scan(layout sniff.Layout, options ScanOptions) (*Scanner, error) {
	s, err := t.newScanner(layout, options)
	if err != nil {
		return nil, err
	}
	t.reportAbove(&layout)
	s.Titles = t.options.renamed(&layout.Header)
	for _, o := range t.options.Overrides.Columns {
		if o.Find(&layout.Header) >= 0 {
			t.options.Usage.add(nil, o)
		}
	}
	var sample []*rows.Row
	for i := range layout.Below {
		sample = append(sample, &layout.Below[i].Row)
	}
	s.Style.Decimal = t.options.Overrides.Decimal.Or(sniff.DecimalOf(sample, layout.Dialect.Delimiter))
	if options.Prefetch && s.csv != nil && !t.in.IsLive {
		s.reader = rows.Prefetch(s.csv)
	}
	return s, nil
}

func (t *Table) newScanner(layout sniff.Layout, options ScanOptions) (*Scanner, error) {
	s := &Scanner{options: options, log: t.in.Log, lineOffset: layout.LastLine - layout.Header.Row}
	for i := range layout.Above {
		s.above = append(s.above, layout.Above[i].String())
	}
	if t.book != nil {
		sheet, err := t.book.Sheet(t.sheet)
		s.reader = sheet
		s.setLayout(layout)
		return s, err
	}
	s.csv = rows.NewCSV(t.in, layout.Dialect)
	s.csv.Dialect.IsSingleLine = options.IsSingleLine
	s.csv.SkipLines(layout.LastLine)
	s.reader = s.csv
	s.setLayout(layout)
	return s, nil
}

func (s *Scanner) setLayout(layout sniff.Layout) {
	s.layout = layout
	s.layout.Dialect.Width = len(layout.Header.Titles)
	if s.csv != nil {
		s.csv.Dialect.Width = s.layout.Dialect.Width
	}
}

func (t *Table) reportAbove(layout *sniff.Layout) {
	if len(layout.Above) > 0 {
		first := &layout.Above[0].Row
		t.in.Log.Warnf(first.Location, "", "skipped %s above the header, starting %s",
			diag.Plural(len(layout.Above), "line"), sniff.Excerpt(first))
	}
}

// Next moves to the next well-formed row, and reports whether there is one.
func (s *Scanner) Next() bool {
	for s.log.Err() == nil {
		s.Row, s.previous = s.previous, s.Row
		if !s.read(&s.Row) {
			break
		}
		isIntercepted := s.options.Intercept != nil && s.options.Intercept(&s.Row)
		if isIntercepted || repeats(&s.Row, s.layout.Header.Titles) {
			continue
		}
		s.Surplus = len(s.Row.Cells) - s.layout.Dialect.Width
		if s.csv == nil {
			s.Surplus = max(0, s.Surplus) // A workbook leaves out empty cells.
		}
		s.validate(&s.Row)
		s.warn(&s.Row, &s.previous)
		if err := cmp.Or(s.Row.Err, unreadableCell(&s.Row, s.csv == nil)); err != nil {
			s.log.BadRecord(s.Row.Location, err)
			continue
		}
		return true
	}
	return false
}

func unreadableCell(row *rows.Row, isWorkbook bool) error {
	for i := 0; isWorkbook && i < len(row.Cells); i++ {
		if row.Cells[i].Kind == rows.Unreadable {
			return diag.Errorf("", "column %d: %s", i+1, row.Cells[i].Text)
		}
	}
	return nil
}

// Close ends the scan, and returns the error that ended the table early, if any.
func (s *Scanner) Close() error {
	if p, isPrefetching := s.reader.(*rows.Prefetcher); isPrefetching {
		p.Close()
	}
	return s.reader.Err()
}

// read reads the next row that is neither empty nor a repeat of a line above the header.
func (s *Scanner) read(row *rows.Row) bool {
	for s.reader.Read(row) {
		s.lineOffset += row.ExtraLines
		isAbove := row.Location.Line <= s.layout.LastLine || (s.above != nil && slices.Contains(s.above, row.String()))
		if !isAbove && !row.IsEmpty() {
			return true
		}
	}
	return false
}

// repeats reports whether a row has exactly the titles of a header.
func repeats(row *rows.Row, titles []string) bool {
	isTitle := func(c rows.Cell, title string) bool { return strings.EqualFold(strings.TrimSpace(c.Text), title) }
	return slices.EqualFunc(row.Cells, titles, isTitle)
}

// validate sets the Err of a row that does not fit the header.
func (s *Scanner) validate(row *rows.Row) {
	width := s.layout.Dialect.Width
	hasSurplus := len(row.Cells) > width && slices.ContainsFunc(row.Cells[width:], rows.Cell.IsFilled)
	delimiter := s.layout.Dialect.Delimiter
	switch {
	case row.Err != nil:
	case row.ExtraLines > 0 && sniff.SwallowsRows(row, s.layout.Dialect, s.isNative):
		row.Err = diag.Errorf("", "a quote opens here and takes in the rows up to line %d; "+
			"if it is a ditto mark, write the value out", row.Location.Line+row.ExtraLines)
	case !hasSurplus:
	case s.options.Spill:
		surplus := rows.Row{Cells: row.Cells[width-1:]}
		row.Cells[width-1].Text = strings.Join(surplus.Texts(), string(cmp.Or(delimiter, ','))+" ")
	case s.layout.Header.Row == 0:
	case s.csv == nil:
		row.Err = diag.Errorf("", "the row has a value in column %d, beyond the header", len(row.Cells))
	default:
		row.Err = diag.Errorf("", "the row has %d cells and the header %d; put quotes around a cell that holds %q",
			len(row.Cells), width, delimiter)
	}
}

// warn reports a row that is read although it is hidden, or may be cut short.
func (s *Scanner) warn(row, previous *rows.Row) {
	if row.IsHidden {
		s.log.Warnf(row.Location, "", "the row is hidden in the workbook, but was read; delete it to leave it out")
	}
	width := s.layout.Dialect.Width
	if row.IsUnterminated && row.Err == nil && sniff.IsTruncated(row, previous, width) {
		s.log.Warnf(row.Location, "", "the last row is short and has no line end; is the file cut short?")
	}
}
