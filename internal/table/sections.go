package table

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/table/cell"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
	"avtool/internal/table/sniff"
)

// The limits on the sample of a stream.
const (
	// SampleRows is how many leading rows of a stream inference looks at.
	SampleRows  = 1000
	sampleBytes = 4 << 20
)

// readSample appends rows to a sample, until it is large enough or the input
// would block. It reports whether more rows may follow.
func (t *Table) readSample(sample []rows.Row, reader rows.Reader, read func(*rows.Row) bool) ([]rows.Row, bool) {
	const cellBytes = 24
	size := 0
	for {
		if !t.options.Hold && len(sample) > 0 {
			if len(sample) >= SampleRows || size >= sampleBytes || reader.WouldBlock() {
				return sample, true
			}
		}
		var row rows.Row
		if n := len(sample); n > 0 {
			row.Cells = make([]rows.Cell, 0, len(sample[n-1].Cells))
		}
		if !read(&row) {
			return sample, false
		}
		for _, c := range row.Cells {
			size += cellBytes + len(c.Text)
		}
		sample = append(sample, row)
	}
}

// sections reads a text or a sheet. Each header in it starts a section, which has its own mapping.
type sections struct {
	*Table
	scanner *Scanner
	// next is the header that ended the current section, or nil.
	next *mapping.Header
	// unread is a row that was read while looking for the end of that header.
	unread *rows.Row
}

func (t *Table) readSections(c choice) error {
	defer t.in.SuppressErrors()() // It peeks at the input, so it must come before any line is consumed.
	scanner, err := t.newScanner(c.layout, ScanOptions{})
	if err != nil {
		return err
	}
	s := &sections{Table: t, scanner: scanner}
	for {
		if err := s.readSection(c); err != nil {
			return err
		}
		if s.next == nil {
			return scanner.Close()
		}
		c = choice{layout: sniff.Layout{Dialect: c.layout.Dialect, Header: *s.next}, mapping: t.chooseFor(s.next)}
		s.next = nil
		scanner.setLayout(c.layout)
	}
}

func (s *sections) readSection(c choice) error {
	titles := c.layout.Header.Titles
	s.scanner.isNative = slices.ContainsFunc(s.targets, func(t *mapping.Target) bool { return t.WroteHeader(titles) })
	hasComments := !s.scanner.isNative && c.layout.Header.Title(0) != "#"
	if s.scanner.csv != nil {
		s.scanner.csv.Dialect.IsSingleLine = nil
		if hasComments {
			s.scanner.csv.Dialect.IsSingleLine = cell.IsComment
		}
	}

	sample := sniff.Table{Header: c.layout.Header, Above: c.layout.Above, Delimiter: c.layout.Dialect.Delimiter}
	sample.Rows, sample.IsPartial = s.readSample(nil, s.scanner.reader, s.read)
	d, err := s.newDecoder(&sample, c.mapping, nil)
	if err != nil || s.options.Report != nil {
		return err
	}
	d.isNative, d.hasComments = s.scanner.isNative, hasComments
	d.applier.IsLiteral = d.isNative
	defer d.summarize()

	var previous *rows.Row
	decode := func(row *rows.Row) error {
		s.scanner.warn(row, previous)
		previous = row
		return cmp.Or(d.decode(row), s.in.Log.Err())
	}
	for i := range sample.Rows {
		if err := decode(&sample.Rows[i]); err != nil {
			return err
		}
	}
	var buffers [2]rows.Row // The previous row must outlive the next read.
	for i := 0; sample.IsPartial && s.read(&buffers[i%2]); i++ {
		if err := decode(&buffers[i%2]); err != nil {
			return err
		}
	}
	return nil
}

// read reads the section's next row. At the end of the section it returns false,
// and sets next if another header follows.
func (s *sections) read(row *rows.Row) bool {
	for s.readAny(row) {
		if !s.isHeader(row) {
			s.scanner.validate(row)
			return true
		}
		header, current := s.readHeader(row), &s.scanner.layout.Header
		// A header of two rows is often repeated without its second.
		isPartialRepeat := header.Lower == nil && s.repeatsUpper(row)
		if !isPartialRepeat && !slices.EqualFunc(header.Titles, current.Titles, strings.EqualFold) {
			s.next = &header
			return false
		}
	}
	return false
}

func (s *sections) readAny(row *rows.Row) bool {
	if s.unread != nil {
		*row, s.unread = *s.unread, nil
		return true
	}
	return s.scanner.read(row)
}

func (s *sections) isHeader(row *rows.Row) bool {
	header := &s.scanner.layout.Header
	isQuoted := func(c rows.Cell) bool { return c.Kind == rows.Quoted }
	switch {
	case header.Row == 0:
		return false
	case repeats(row, header.Titles), s.repeatsUpper(row):
		return true
	case s.scanner.isNative && slices.ContainsFunc(row.Cells, isQuoted):
		return false
	}
	return s.vocabulary.IsNewHeader(row)
}

// repeatsUpper reports whether a row is the first of the current header's two rows.
func (s *sections) repeatsUpper(row *rows.Row) bool {
	upper := s.scanner.layout.Header.Upper
	differs := func(column int) bool { return row.Text(column) != "" && row.Text(column) != upper[column] }
	for column := range upper {
		if differs(column) {
			return false
		}
	}
	return upper != nil && len(row.Cells) <= len(upper) && row.Err == nil
}

// readHeader returns the header that starts with a row.
func (s *sections) readHeader(first *rows.Row) mapping.Header {
	header := mapping.Header{Titles: first.Texts(), Location: first.Location}
	header.Row = first.Location.Line + first.ExtraLines - s.scanner.lineOffset
	second := new(rows.Row)
	switch {
	case !s.scanner.read(second):
	case s.vocabulary.ContinuesHeader(first, second):
		header = sniff.JoinHeader(first, second)
		header.Row = second.Location.Line + second.ExtraLines - s.scanner.lineOffset
	default:
		s.unread = second
	}
	return header
}
