// Package sheet reads tables as spreadsheets and people save them.
package sheet

import (
	"errors"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

const (
	separators   = ",;\t|"
	maxTitleRows = 30
	lineOverhead = 16    // what it costs to hold a line of a cell, however short
	maxColumns   = 16384 // a spreadsheet's own limit
)

// Sheet reads a table as a spreadsheet or a person saved it. It is not built on
// encoding/csv, which cannot take spaces around quotes or CR as a line end,
// has no size limit, and whose lazy quoting swallows rows without a word.
type Sheet struct {
	Header
	Titles  []string // the header as written
	Cells   []string // the current row, as long as the header
	Short   bool     // the current row had fewer cells than the header
	Surplus int      // how many cells it had beyond those

	// Skip picks lines that are no rows, and Stop the line that ends the table.
	Skip, Stop func(line string) bool
	// Spill makes surplus cells part of the last one, which is free text.
	Spill bool
	// IsOwn is set if avtool wrote the header, and so means every cell as it stands.
	IsOwn bool

	in          *textio.Input
	lines       lineQueue
	options     Options
	known       func(title string) bool
	renamed     []*Renaming
	above       []string // the lines above the header
	onAside     func(text string, place diag.Location)
	separator   byte
	marks       quantity.DecimalSeparator
	literal     cellSet  // of the current row: the cells in quotes or after an apostrophe
	previous    []string // the row before, as it was split
	headerPlace diag.Location
	place       diag.Location
	err         error
}

// cellSet has a bit for each of a row's first cells, and holds all the others.
type cellSet uint64

func (c cellSet) has(column int) bool { return column >= 64 || c>>column&1 == 1 }

// Options are the user's answers to what a table leaves open.
type Options struct {
	Columns map[string]*Renaming // by the record.Key of the header
	Marks   opt.Value[quantity.DecimalSeparator]
	Dates   quantity.DateOrder
	Sheet   string // of a workbook
}

// Renaming is the user's word that a header stands for a field.
type Renaming struct {
	Field, Header string
	Used          bool // some file had the header
}

func newSheet(in *textio.Input, options Options) *Sheet {
	s := &Sheet{in: in, lines: lineQueue{lines: in.Lines(textio.RowLimit)}, options: options}
	s.lines.lines.StopAtLimit = true
	s.marks = options.Marks.Or(quantity.DecimalUnknown)
	if in.IsWorkbook {
		s.marks = options.Marks.Or(quantity.DecimalPointInferred) // Its numbers come with points.
	}
	return s
}

// Open finds the header and the separator: the line, and the way to split it, that
// give most titles that known accepts. It returns nil for a file with nothing in it.
func Open(in *textio.Input, options Options, known func(title string) bool) (*Sheet, error) {
	if err := Unpack(in, options, func(h Header) bool { return h.fits(known) }); err != nil {
		return nil, err
	}
	s := newSheet(in, options)
	s.known = known
	if found, err := s.findHeader(); !found {
		return nil, err
	}
	return s, nil
}

// WithoutHeader starts on a table with commas whose first line is a row already.
func WithoutHeader(in *textio.Input, options Options, titles []string) *Sheet {
	s := newSheet(in, options)
	s.separator = ','
	s.splitHeader(strings.Join(titles, ","))
	return s
}

// Cell returns a cell of the current row without the spaces around it. Column
// -1 is always empty.
func (s *Sheet) Cell(column int) string {
	if column < 0 {
		return ""
	}
	return strings.TrimSpace(s.Cells[column])
}

// Style returns what the file has shown of how it writes numbers.
func (s *Sheet) Style() quantity.Style {
	if s.marks == quantity.DecimalUnknown && s.separator == ',' {
		return quantity.Style{Decimal: quantity.DecimalPointInferred}
	}
	return quantity.Style{Decimal: s.marks}
}

// Next moves to the next row. It passes over empty rows and repeats of the
// header, and reports rows that cannot be split.
func (s *Sheet) Next() bool {
	for s.err == nil && s.lines.next() {
		line := s.lines.text
		if s.Stop != nil && s.Stop(line) {
			return false
		}
		s.place = s.lines.place
		if s.Skip != nil && s.Skip(line) || slices.Contains(s.above, line) {
			continue
		}
		s.previous, s.Cells = s.Cells, s.previous
		err := s.split(line, s.continuation)
		if err == nil && (!slices.ContainsFunc(s.Cells, isFilled) || s.repeatsHeader()) {
			continue
		}
		if err == nil {
			err = s.fitRow()
		}
		if err == nil {
			return true
		}
		if s.err == nil && !s.passOverFootnote(line) {
			s.in.Log.BadRecord(s.place, err)
		}
	}
	return false
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

func (s *Sheet) repeatsHeader() bool {
	return slices.EqualFunc(s.Cells, s.Titles, strings.EqualFold)
}

func (s *Sheet) fitRow() error {
	width := len(s.Titles)
	if s.lines.isCutOff {
		s.warnIfCutShort()
	}
	s.Surplus = max(0, len(s.Cells)-width)
	if s.Surplus > 0 && slices.ContainsFunc(s.Cells[width:], isFilled) {
		if !s.Spill {
			return diag.Errorf("",
				"the row has %d cells and the header %d; put quotes around a cell that holds %q",
				len(s.Cells), width, s.separator)
		}
		s.Cells[width-1] = strings.Join(s.Cells[width-1:], string(s.separator)+" ")
	}
	s.Short = len(s.Cells) < width && !s.in.IsWorkbook // A workbook leaves out empty cells.
	for len(s.Cells) < width {
		s.Cells = append(s.Cells, "")
	}
	s.Cells = s.Cells[:width]
	if s.marks == quantity.DecimalUnknown {
		s.learnMarks()
	}
	return nil
}

// learnMarks goes by the first row that shows a decimal mark. Where a file shows both,
// and a comma does not part its cells, the points are in codes and frequencies.
func (s *Sheet) learnMarks() {
	for _, cell := range s.Cells {
		shown := quantity.DetectSeparator(cell)
		if s.marks == quantity.DecimalUnknown || shown == quantity.DecimalCommaInferred && s.separator != ',' {
			s.marks = shown
		}
	}
}

// warnIfCutShort is for a last row with no line end, which many whole files have too.
// It warns if the row also stops sooner than the one before it.
func (s *Sheet) warnIfCutShort() {
	last := len(s.Cells) - 1
	cell := s.Cells[last]
	isShort := last+1 < len(s.Titles)
	if len(s.previous) == len(s.Titles) && !slices.Equal(s.previous, s.Titles) &&
		last < len(s.previous) {
		lacksCells := slices.ContainsFunc(s.previous[last+1:], isFilled)
		lacksDigits := !isShort && hasDecimals(s.previous[last]) && !hasDecimals(cell) &&
			isNumeric(cell)
		isShort = lacksCells || lacksDigits
	}
	if isShort {
		s.in.Log.Warnf(s.place, "",
			"the last row is short and has no line end; is the file cut short?")
	}
}

func hasDecimals(cell string) bool {
	whole, fraction, _ := strings.Cut(strings.Replace(cell, ",", ".", 1), ".")
	return isNumeric(whole) && quantity.IsDigits(fraction)
}

// isNumeric reports whether a cell starts like a number or a coordinate.
func isNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, "+-−NSEW ")
	return cell != "" && cell[0] >= '0' && cell[0] <= '9'
}

// Place returns the line on which the current row starts.
func (s *Sheet) Place() diag.Location { return s.place }

// Err returns the error that ended the table early, if any.
func (s *Sheet) Err() error { return errors.Join(s.err, s.lines.lines.Err()) }
