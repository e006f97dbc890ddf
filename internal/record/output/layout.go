package output

import (
	"bufio"
	"cmp"

	"avtool/internal/record"
)

// Layout is the encoder and the joiner of one output document.
type Layout[R any] struct {
	// Encode appends one record, or nothing if the format cannot represent it.
	// It must be safe for concurrent use.
	Encode func(dst []byte, rec R) []byte
	// Joiner may be nil if the records just follow one another.
	Joiner Joiner
}

// Joiner assembles encoded records into a document. It need not check its
// writes, because a bufio.Writer keeps its first error and the Writer reports
// it.
type Joiner interface {
	// Add takes the next record. It must not keep encoded.
	Add(w *bufio.Writer, encoded []byte)
	// Flush writes any records that it has buffered for alignment.
	Flush(w *bufio.Writer)
	// End finishes the document.
	End(w *bufio.Writer)
}

// Envelope is a Joiner that puts fixed text before, between and after the
// records.
type Envelope struct {
	Head, Between, Tail string
	// Empty is the document with no records, if that is not Head and Tail.
	Empty string

	started bool
}

// Add implements Joiner.
func (f *Envelope) Add(w *bufio.Writer, encoded []byte) {
	switch {
	case !f.started:
		w.WriteString(f.Head)
		f.started = true
	case f.Between != "":
		w.WriteString(f.Between)
	}
	w.Write(encoded)
}

// Flush implements Joiner.
func (f *Envelope) Flush(*bufio.Writer) {}

// End implements Joiner.
func (f *Envelope) End(w *bufio.Writer) {
	if f.started {
		w.WriteString(f.Tail)
		return
	}
	w.WriteString(cmp.Or(f.Empty, f.Head+f.Tail))
}

// Header is what a format knows before the first record.
type Header struct {
	Columns      []Column
	UserSelected bool // the columns come from --fields
	Width        int  // of the terminal; 0 if the output is not one
	Bold         bool
}

// Column describes one column of a flat format.
type Column struct {
	Name       string
	IsString   bool
	IsFreeText bool
	IsNumeric  bool
	// IsOptional is set for a column that a table shows only if there is room.
	IsOptional bool
	MinWidth   int
}

// Names returns the names of the columns.
func (h Header) Names() []string {
	names := make([]string, len(h.Columns))
	for i, column := range h.Columns {
		names[i] = column.Name
	}
	return names
}

// Record is the interface through which a format reads a record of any type.
type Record interface {
	// AppendCell appends the text of one of the header's columns.
	AppendCell(dst []byte, column int) []byte
	// AppendRow appends all the cells, each followed by a separator. A format
	// must pass the same separator and EscapeFunc on every call.
	AppendRow(dst []byte, separator byte, escape record.EscapeFunc) []byte
	// AppendJSON appends the record as an object.
	AppendJSON(dst []byte) []byte
	// AppendMembers appends the object's members except one, each after a
	// comma.
	AppendMembers(dst []byte, without string) []byte
	// Card calls yield with each field and returns true, if a table should show
	// the record with one field on each line.
	Card(yield func(name, text string)) bool
	// Feature returns the record as a map shows it, or nil if it has no position.
	Feature() *record.Feature
}
