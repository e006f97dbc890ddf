package output

import (
	"bufio"
	"fmt"
	"io"
)

// Options select the format and the fields.
type Options struct {
	Format Format
	Fields []string // nil for all
	Width  int      // of the terminal; 0 if the output is not one
	Bold   bool     // a table's header is bold
}

// Writer writes records of one type in one format.
type Writer[T any] struct {
	out        *bufio.Writer
	joiner     Joiner // nil if the records just follow one another
	newEncoder func() encoder[T]

	pending *Batch[T] // what Write has encoded
	omitted int
	written bool
}

// encoder appends one record. It may use scratch space, so it is not safe for
// concurrent use.
type encoder[T any] func(dst []byte, rec *T) []byte

// writeSize is how much is encoded before it is written.
const writeSize = 128 << 10

// NewWriter returns a Writer, or an error if the options do not suit the view.
func NewWriter[T any](out io.Writer, view View[T], options Options) (*Writer[T], error) {
	selected, err := view.selectFields(options)
	if err != nil {
		return nil, err
	}
	w := &Writer[T]{out: bufio.NewWriterSize(out, writeSize/2)}
	custom, isCustom := view.Layouts[options.Format]
	entry := Lookup(options.Format)
	switch {
	case isCustom:
		w.joiner = custom.Joiner
		w.newEncoder = func() encoder[T] { return custom.Encode }
	case entry.Layout == nil:
		return nil, fmt.Errorf("these records cannot be written as %s", options.Format)
	case entry.Family == Maps && view.Feature == nil:
		return nil, fmt.Errorf("these records have no position, so they cannot be written as %s",
			options.Format)
	default:
		layout := entry.Layout(selected.header(options))
		w.joiner = layout.Joiner
		w.newEncoder = func() encoder[T] { return selected.encoder(layout) }
	}
	w.pending = w.NewBatch()
	return w, nil
}

func (s *selection[T]) encoder(layout Layout[Record]) encoder[T] {
	current := &recordView[T]{selection: s}
	return func(dst []byte, rec *T) []byte {
		current.rec = rec
		return layout.Encode(dst, current)
	}
}

// Write writes one record. It does not keep rec.
func (w *Writer[T]) Write(rec *T) error {
	w.pending.Add(rec)
	if len(w.pending.data) < writeSize {
		return nil
	}
	return w.WriteBatch(w.pending)
}

// Flush writes all the records so far to the underlying writer.
func (w *Writer[T]) Flush() error {
	w.join(w.pending)
	if w.joiner != nil {
		w.joiner.Flush(w.out)
	}
	return w.out.Flush()
}

// Close ends the document. It does not close the underlying writer.
func (w *Writer[T]) Close() error {
	w.join(w.pending)
	if w.joiner != nil {
		w.joiner.End(w.out)
	}
	return w.out.Flush()
}

// IsEmpty reports whether the document has no record so far.
func (w *Writer[T]) IsEmpty() bool { return !w.written && len(w.pending.data) == 0 }

// Omitted returns how many records the format could not represent.
func (w *Writer[T]) Omitted() int { return w.omitted + w.pending.omitted }

// Batch holds records that are encoded but not yet written. Different batches
// of one Writer can be filled concurrently.
type Batch[T any] struct {
	encode  encoder[T]
	data    []byte
	ends    []int
	omitted int
}

// NewBatch returns an empty batch for WriteBatch.
func (w *Writer[T]) NewBatch() *Batch[T] { return &Batch[T]{encode: w.newEncoder()} }

// Add encodes one record. It does not keep rec.
func (b *Batch[T]) Add(rec *T) {
	start := len(b.data)
	b.data = b.encode(b.data, rec)
	if len(b.data) == start {
		b.omitted++
		return
	}
	b.ends = append(b.ends, len(b.data))
}

// WriteBatch writes the records of a batch, and empties it.
func (w *Writer[T]) WriteBatch(b *Batch[T]) error {
	w.join(w.pending)
	w.join(b)
	_, err := w.out.Write(nil) // The buffer has kept the first error.
	return err
}

func (w *Writer[T]) join(b *Batch[T]) {
	switch envelope, isEnvelope := w.joiner.(*Envelope); {
	case w.joiner == nil:
		w.out.Write(b.data)
	case isEnvelope && envelope.Between == "" && len(b.data) > 0:
		envelope.Add(w.out, b.data) // With no separator, record boundaries do not matter.
	default:
		start := 0
		for _, end := range b.ends {
			w.joiner.Add(w.out, b.data[start:end])
			start = end
		}
	}
	w.written = w.written || len(b.data) > 0
	w.omitted += b.omitted
	b.Discard()
}

// Discard empties the batch.
func (b *Batch[T]) Discard() { *b = Batch[T]{encode: b.encode, data: b.data[:0], ends: b.ends[:0]} }
