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

	in          *textio.Input
	lines       *textio.Lines
	options     Options
	renamed     []*Renaming
	separator   byte
	marks       quantity.Marks
	headerPlace diag.Place
	place       diag.Place
	err         error
}

// Open finds the header and the separator: the first line, split in the
// way that gives most names that known accepts. It returns nil for a file with
// nothing in it.
func Open(in *textio.Input, options Options, known func(key string) bool) (*Sheet, error) {
	if err := in.RefuseSpreadsheet(); err != nil {
		return nil, err
	}
	s := newSheet(in, options)
	candidates := separators
	var titles []string
	var firstTitle diag.Place
	for len(titles) < maxTitleRows && s.lines.Next() {
		line := s.lines.Text()
		if stated, ok := statedSeparator(line); ok {
			candidates = stated
			continue
		}
		if isBlank(line) {
			continue
		}
		if s.tryHeader(line, candidates, known) {
			if len(titles) > 0 {
				in.Log.Warnf(firstTitle, "", "passed over %s above the header",
					diag.Count(len(titles), "line"))
			}
			return s, nil
		}
		titles = append(titles, line)
		if len(titles) == 1 {
			firstTitle = s.lines.Place()
		}
	}
	if err := s.lines.Err(); err != nil || len(titles) == 0 {
		return nil, err
	}
	return nil, diag.At(firstTitle, diag.Errorf("",
		"found no header with known columns; the file starts %s. Add a header line, "+
			"or name the columns with --column FIELD=HEADER",
		diag.Quote(titles[0])))
}

func newSheet(in *textio.Input, options Options) *Sheet {
	s := &Sheet{in: in, lines: in.Lines(textio.RecordLimit), options: options}
	s.lines.StopAtLimit = true
	s.marks = options.Marks.Or(quantity.UnknownMarks)
	return s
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
	if s.marks == quantity.UnknownMarks && s.separator == ',' {
		return quantity.Style{Marks: quantity.PointMarks}
	}
	return quantity.Style{Marks: s.marks}
}

// Next moves to the next row. It passes over empty rows and repeats of the
// header, and reports rows that cannot be split.
func (s *Sheet) Next() bool {
	for s.err == nil && s.lines.Next() {
		line := s.lines.Text()
		if s.Stop != nil && s.Stop(line) {
			return false
		}
		s.place = s.lines.Place()
		if s.Skip != nil && s.Skip(line) {
			continue
		}
		err := s.split(line, s.continuation)
		if err == nil &&
			(!slices.ContainsFunc(s.Cells, isFilled) || slices.Equal(s.Cells, s.Titles)) {
			continue
		}
		if err == nil {
			err = s.fitRow()
		}
		if err == nil {
			return true
		}
		if s.err == nil {
			s.in.Log.Bad(s.place, err)
		}
	}
	return false
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

func (s *Sheet) fitRow() error {
	width := len(s.Titles)
	s.Surplus = max(0, len(s.Cells)-width)
	if len(s.Cells) > width && slices.ContainsFunc(s.Cells[width:], isFilled) {
		if !s.Spill {
			return diag.Errorf("",
				"the row has %d cells and the header %d; put quotes around a cell that holds %q",
				len(s.Cells), width, s.separator)
		}
		s.Cells[width-1] = strings.Join(s.Cells[width-1:], string(s.separator)+" ")
	}
	for s.Short = len(s.Cells) < width; len(s.Cells) < width; {
		s.Cells = append(s.Cells, "")
	}
	s.Cells = s.Cells[:width]
	for i := 0; i < width && s.marks == quantity.UnknownMarks; i++ {
		s.marks = quantity.MarkShown(s.Cells[i])
	}
	return nil
}

// Place returns the line on which the current row starts.
func (s *Sheet) Place() diag.Place { return s.place }

// Err returns the error that ended the table early, if any.
func (s *Sheet) Err() error { return errors.Join(s.err, s.lines.Err()) }

// Options are the user's answers to what a table leaves open.
type Options struct {
	Columns map[string]*Renaming // by the record.Key of the header
	Marks   opt.Value[quantity.Marks]
	Dates   quantity.DateOrder
}

// Renaming is the user's word that a header stands for a field.
type Renaming struct {
	Field, Header string
	Used          bool // some file had the header
}
