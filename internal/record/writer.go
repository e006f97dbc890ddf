package record

import (
	"fmt"
	"io"
)

// Format is an output format.
type Format string

// The formats that a Writer writes. The last three need View.Feature.
const (
	JSONLines Format = "jsonl"
	JSON      Format = "json"
	CSV       Format = "csv"
	TSV       Format = "tsv"
	Table     Format = "table"
	GeoJSON   Format = "geojson"
	GPX       Format = "gpx"
	KML       Format = "kml"
)

// Formats returns the formats that suit every record.
func Formats() []Format { return []Format{JSONLines, JSON, CSV, TSV, Table} }

// MapFormats returns the formats for records with a position.
func MapFormats() []Format { return []Format{GeoJSON, GPX, KML} }

// View is how a command shows its records.
type View[T any] struct {
	Schema Schema[T]
	// Brief names the columns of a table; without it a table has them all.
	Brief []string
	// Widths are the least widths of some columns, so that a live table stays steady.
	Widths map[string]int
	// Card picks the records that a table shows with a field on each line.
	Card func(*T) bool
	// Feature puts a record on a map, or returns false if it has no position.
	Feature func(*T, *Feature) bool
}

// Options are the user's wishes for the output.
type Options struct {
	Format Format
	Fields []string // nil for all
	Width  int      // of the terminal; 0 for no limit
}

type encoder[T any] interface {
	record(dst []byte, rec *T) []byte
	flush(dst []byte) []byte // gives up what it holds back
	end(dst []byte) []byte
}

// unbuffered is embedded by the encoders that hold nothing back.
type unbuffered struct{}

func (unbuffered) flush(dst []byte) []byte { return dst }

// Writer writes records of one type in one format.
type Writer[T any] struct {
	w       io.Writer
	encoder encoder[T]
	buf     []byte
}

const writeSize = 256 << 10

// NewWriter returns a Writer, or an error if the options do not suit the view.
func NewWriter[T any](w io.Writer, view View[T], options Options) (*Writer[T], error) {
	schema, fields := view.Schema, options.Fields
	if options.Format == Table && fields == nil {
		fields = view.Brief
	}
	if fields != nil {
		var err error
		if schema, err = schema.Select(fields); err != nil {
			return nil, err
		}
	}
	writer := &Writer[T]{w: w}
	switch options.Format {
	case JSONLines, JSON:
		writer.encoder = &jsonEncoder[T]{schema: schema, array: options.Format == JSON}
	case CSV:
		writer.encoder = &csvEncoder[T]{columns: schema.columns(), separator: ','}
	case TSV:
		writer.encoder = &csvEncoder[T]{columns: schema.columns(), separator: '\t'}
	case Table:
		table := &tableEncoder[T]{columns: schema.columns(), all: view.Schema, least: view.Widths, maxWidth: options.Width, keepAll: options.Fields != nil}
		if options.Fields == nil {
			table.card = view.Card
		}
		writer.encoder = table
	case GeoJSON, GPX, KML:
		if view.Feature == nil {
			return nil, fmt.Errorf("these records have no position, so they cannot be written as %s", options.Format)
		}
		writer.encoder = newMapEncoder(options.Format, schema, view.Feature)
	default:
		return nil, fmt.Errorf("these records cannot be written as %s", options.Format)
	}
	return writer, nil
}

// Write writes one record. It does not keep rec.
func (w *Writer[T]) Write(rec *T) error {
	if w.buf = w.encoder.record(w.buf, rec); len(w.buf) < writeSize {
		return nil
	}
	return w.drain()
}

// Flush passes on all the records so far.
func (w *Writer[T]) Flush() error {
	w.buf = w.encoder.flush(w.buf)
	return w.drain()
}

// Close ends the document. It does not close the underlying writer.
func (w *Writer[T]) Close() error {
	w.buf = w.encoder.end(w.buf)
	return w.drain()
}

// Unplaced returns how many records a map left out for want of a position.
func (w *Writer[T]) Unplaced() int {
	if m, ok := w.encoder.(*mapEncoder[T]); ok {
		return m.unplaced
	}
	return 0
}

func (w *Writer[T]) drain() error {
	if len(w.buf) == 0 {
		return nil
	}
	_, err := w.w.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}
