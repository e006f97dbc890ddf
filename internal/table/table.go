// Package table reads records from tables as people save them: CSV, Markdown,
// workbooks and JSON. It connects three steps, each of which has its own package:
//
//	bytes --rows--> cells --sniff--> Mapping --apply--> records
//
// Package rows is exact, package sniff does all the guessing, and package mapping
// applies the result. The user can print the Mapping, correct it and supply it again.
package table

import (
	"errors"
	"io"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows/xlsx"
	"avtool/internal/table/sniff"
	"avtool/internal/textio"
)

// Table is an input whose start has been examined. A text has not been consumed yet.
type Table struct {
	in         *textio.Input
	options    Options
	sinks      []Sink
	targets    []*mapping.Target
	vocabulary *sniff.Vocabulary

	previews []sniff.Preview
	book     *xlsx.Book // nil unless the input is a workbook
	sheet    int
	isJSON   bool
	keys     []string // of the JSON records, once they have been read
}

// Read reads a table as a stream, in constant memory. It infers the mapping from
// the first SampleRows rows. It logs a bad record, and continues.
func Read(in *textio.Input, options Options, sinks ...Sink) error {
	t, err := Open(in, options, sinks...)
	if err != nil {
		return err
	}
	return t.Read()
}

// ReadAll is like Read, but infers the mapping from all rows. It is for lists that are held in memory anyway.
func ReadAll(in *textio.Input, options Options, sinks ...Sink) error {
	options.Hold = true
	return Read(in, options, sinks...)
}

// Open examines the start of an input. The sinks are the types of record that it may hold, in order of preference.
func Open(in *textio.Input, options Options, sinks ...Sink) (*Table, error) {
	t := &Table{in: in, options: options, sinks: sinks, targets: Targets(sinks)}
	t.vocabulary = sniff.NewVocabulary(t.targets...)
	for _, title := range options.titles() {
		t.vocabulary.Add(title)
	}
	switch {
	case in.BinaryFileType().IsZip:
		return t, t.openWorkbook()
	case options.Format == JSON, options.Format == Auto && tree.IsJSON(in):
		t.isJSON = true
	default:
		t.previewText()
	}
	return t, nil
}

// IsEmpty reports whether a text or a sheet has nothing in it.
func (t *Table) IsEmpty() bool {
	return !t.isJSON && !slices.ContainsFunc(t.previews, func(p sniff.Preview) bool { return len(p.Rows) > 0 })
}

// previewText splits the lines that are in the input's buffer. From a live pipe,
// it waits only until the header and one row have arrived.
func (t *Table) previewText() {
	in := t.in
	in.DecodeText()
	limit, delimiters := t.options.previewLimits()
	mayBeShort := in.IsLive && !t.options.Hold
	for size := in.Size(); ; size = in.Buffered() + 1 {
		if mayBeShort && t.previews == nil {
			size = 1
		}
		_, err := in.Peek(size) // Any error but EOF is sticky, so the reader of the rows returns it.
		head := string(in.Head())
		t.previews = sniff.PreviewText(wholeLines(head, errors.Is(err, io.EOF)), in.Name, limit, delimiters)
		hasLine := strings.ContainsAny(head, "\r\n")
		if err != nil || len(head) == in.Size() || (hasLine && t.hasHeaderAndRow(limit)) {
			return
		}
	}
}

func (t *Table) hasHeaderAndRow(limit int) bool {
	if t.IsEmpty() {
		return false
	}
	c, _ := t.choose()
	isIdentified := c.mapping != nil || c.confidence > sniff.Guessed || t.options.hasColumnNumbers()
	return (isIdentified && len(c.layout.Below) > 0) || len(t.previews[0].Rows) >= limit
}

// wholeLines splits the start of a text, and decodes its lines as textio.Lines will.
func wholeLines(head string, isAll bool) []string {
	if end := strings.LastIndexAny(head, "\r\n"); end >= 0 && !isAll {
		head = head[:end]
	}
	if strings.Contains(head, "\r") {
		head = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(head)
	}
	silent := textio.Input{Log: new(diag.Log)}
	return strings.Split(silent.ToUTF8(head, 0), "\n")
}

// FindHeader returns the layout whose header is the first row that passes a test.
// The test sees the names of fields in place of the titles that the user has mapped to them.
func (t *Table) FindHeader(test func(titles []string) bool) (sniff.Layout, bool) {
	for i := range t.previews {
		p := &t.previews[i]
		for index := range p.Rows {
			if !p.Rows[index].MayBeHeader() {
				continue
			}
			layout := p.LayoutAt(index)
			if test(t.options.renamed(&layout.Header)) {
				return layout, true
			}
		}
	}
	return sniff.Layout{}, false
}

// Headerless returns the layout of a table with commas and no header, whose columns have the given titles.
func (t *Table) Headerless(titles []string) sniff.Layout {
	layout := t.previews[0].Headerless()
	layout.Header.Titles = titles
	return layout
}

// Start returns the first non-empty rows as text.
func (t *Table) Start() (lines []string) {
	for i := 0; len(t.previews) > 0 && i < len(t.previews[0].Rows); i++ {
		lines = append(lines, t.previews[0].Rows[i].String())
	}
	return lines
}

// Read reads the rest of the table into its sinks.
func (t *Table) Read() error {
	switch {
	case t.isJSON:
		return t.readJSON()
	case t.IsEmpty():
		t.options.Report.addComment(t.in.Name, t, "the file is empty")
		return t.drain()
	}
	c, err := t.choose()
	if err != nil {
		return err
	}
	if c.mapping == nil && c.confidence != sniff.Sure && t.book == nil {
		if fileType := textio.SniffFileType(t.in.Prefix()); fileType.Name != "" {
			return fileType.UnsupportedError()
		}
	}
	return t.readSections(c)
}

// drain reads an input that has no header, so that any read error is reported.
func (t *Table) drain() error {
	if t.book != nil {
		return nil
	}
	lines := t.in.Lines(textio.RowLimit)
	lines.StopAtLimit = true
	for lines.Next() {
		if strings.Trim(lines.Text(), ",;\t| \"") != "" && !strings.Contains(strings.ToLower(lines.Text()), "sep=") {
			return diag.At(lines.Location(), diag.Errorf("", "the header must be within the first 64 KiB of the file"))
		}
	}
	return lines.Err()
}
