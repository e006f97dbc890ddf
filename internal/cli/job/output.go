package job

import (
	"bytes"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/pipeline"
	"avtool/internal/record/output"
	"avtool/internal/textio"
)

// Destination opens a file, or standard output for "" and "-". It also returns
// the width of the terminal, if that is what it is.
func (j *Job) Destination(path string, mode endpoint.Mode) (w io.Writer, width int, err error) {
	w = j.stdout
	width = j.stdout.width
	if !isStdout(path) {
		if err := checkExtension(path); err != nil {
			return nil, 0, err
		}
		file, err := j.Create(path, mode)
		if err != nil {
			return nil, 0, err
		}
		w = file
		width = endpoint.TerminalWidth(file)
	}
	if width > 0 && mode.Binary {
		return nil, 0, flags.Usagef(
			"the output is binary and would garble the terminal; give -o FILE or a pipe")
	}
	return w, width, nil
}

// MarkEmpty records that a Destination holds an empty result, which must not
// overwrite an existing file.
func MarkEmpty(destination io.Writer) {
	if file, ok := destination.(*endpoint.File); ok {
		file.MarkEmpty()
	}
}

// Create opens a file that is committed together with the job's other outputs.
func (j *Job) Create(path string, mode endpoint.Mode) (*endpoint.File, error) {
	return j.files.Create(path, mode)
}

// checkExtension rejects file extensions of formats that avtool cannot write.
func checkExtension(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".xlsx", ".xls", ".ods":
		return flags.Usagef(
			"%s: avtool cannot write workbooks; write a .csv file, which spreadsheets can open", path)
	case ".mp3", ".flac", ".ogg":
		return flags.Usagef(
			"%s: avtool cannot write compressed audio; write a .wav file and convert it with sox", path)
	}
	return nil
}

// Sink is an output of records. The job flushes and closes it.
type Sink[T any] struct {
	writer    *output.Writer[T]
	job       *Job
	timed     bool // the flusher flushes it, so writes need its lock
	isMap     bool
	abandoned bool
	file      io.Writer // nil if it may be empty
}

// NewSink opens the output that the flags name, in the given format.
func NewSink[T any](
	j *Job, opts *OutputFlags, format output.Format, view output.View[T],
) (*Sink[T], error) {
	entry := output.Lookup(format)
	mode := endpoint.Mode{Binary: entry.IsBinary, Direct: opts.Direct}
	w, width, err := j.Destination(opts.Path, mode)
	if err != nil {
		return nil, err
	}
	options := output.Options{Format: format, Fields: opts.Fields, Width: width}
	_, options.Bold = j.Screen(w)
	file := w
	if width > 0 && format != output.Table { // A table escapes its own cells.
		w = &textio.TerminalWriter{W: w}
	}
	if entry.Family == output.Custom && !opts.isOnCommandLine("fields") {
		options.Fields = nil // A general "fields" setting does not apply to a fixed format.
	}
	writer, err := output.NewWriter(w, view, options)
	if err != nil {
		return nil, flags.Usage(err)
	}
	if entry.Family == output.Custom && options.Fields != nil {
		j.WarnUnused(opts.cmd, "on "+string(format)+", whose fields are fixed", "fields")
	}
	if err := j.checkName(opts, format); err != nil {
		return nil, err
	}
	sink := &Sink[T]{
		writer: writer,
		job:    j,
		timed:  !opts.Direct,
		isMap:  entry.Family == output.Maps,
	}
	if !opts.MayBeEmpty {
		sink.file = file
	}
	j.flusher.add(lockedSink[T]{sink: sink}, sink.timed)
	return sink, nil
}

// checkName warns if the output's name suggests another format than the one that is written.
func (j *Job) checkName(opts *OutputFlags, written output.Format) error {
	named := output.Format(strings.ToLower(opts.Path))
	switch {
	case strings.EqualFold(filepath.Ext(opts.Path), ".ewd"):
		const advice = "only ewd build and ewd update write EWD files"
		if holdsBinary(opts.Path) {
			return flags.Usagef("%s would be overwritten with %s; %s", opts.Path, written, advice)
		}
		j.Log.Noticef("%s: written as %s; %s", opts.Path, written, advice)
	case output.Lookup(named).Format != "":
		j.Log.Noticef("-o names a file, so the output is in the file %q; to choose a format, use --to %s", opts.Path, named)
	case opts.extensionMismatch(written):
		j.Log.Noticef("%s: written as %s, because this command has no format for that extension", opts.Path, written)
	}
	return nil
}

func holdsBinary(path string) bool { return bytes.IndexByte(endpoint.Head(path), 0) >= 0 }

// Draw writes a picture to the output that the flags name.
func (j *Job) Draw(opts *OutputFlags, picture *chart.Picture) error {
	sink, err := NewSink(j, opts, opts.Chosen(), chart.View())
	if err != nil {
		return err
	}
	return sink.Write(picture)
}

// Write writes rec, unless a strict run has stopped.
func (s *Sink[T]) Write(rec *T) error {
	if err := s.job.Log.Err(); err != nil {
		return err
	}
	if !s.timed || !s.job.flusher.live {
		return s.writer.Write(rec)
	}
	s.job.flusher.lock()
	err := s.writer.Write(rec)
	s.job.flusher.unlock()
	return err
}

// WriteAll writes each record.
func (s *Sink[T]) WriteAll(recs []T) error {
	for i := range recs {
		if err := s.Write(&recs[i]); err != nil {
			return err
		}
	}
	return nil
}

// WriteSeq writes each record of a sequence, and then flushes.
func (s *Sink[T]) WriteSeq(recs iter.Seq[*T]) error {
	for rec := range recs {
		if err := s.Write(rec); err != nil {
			return err
		}
	}
	return s.Flush()
}

// WriteParts writes the records of each part, and then flushes. It encodes the
// parts in parallel, so they must be safe to iterate concurrently.
func (s *Sink[T]) WriteParts(parts []iter.Seq[*T]) error {
	if err := s.job.Log.Err(); err != nil {
		return err
	}
	err := pipeline.FillInOrder(len(parts), s.NewBatch, func(batch *Batch[T], part int) {
		for rec := range parts[part] {
			batch.Add(rec)
		}
	})
	if err != nil {
		return err
	}
	return s.Flush()
}

// Batch holds records that one goroutine encodes for a Sink.
type Batch[T any] struct {
	*output.Batch[T]
	sink *Sink[T]
}

// NewBatch returns an empty batch.
func (s *Sink[T]) NewBatch() *Batch[T] { return &Batch[T]{Batch: s.writer.NewBatch(), sink: s} }

// Write encodes rec.
func (b *Batch[T]) Write(rec *T) error {
	b.Add(rec)
	return nil
}

// Commit passes the records to the sink.
func (b *Batch[T]) Commit() error {
	b.sink.job.flusher.lock()
	defer b.sink.job.flusher.unlock()
	return b.sink.writer.WriteBatch(b.Batch)
}

// Flush writes all buffered records.
func (s *Sink[T]) Flush() error {
	if s.timed {
		s.job.flusher.lock()
		defer s.job.flusher.unlock()
	}
	return s.writer.Flush()
}

// Abandon leaves the document unfinished when the job ends.
func (s *Sink[T]) Abandon() { s.abandoned = true }

// lockedSink adapts a Sink for the flusher, which already holds the lock.
type lockedSink[T any] struct{ sink *Sink[T] }

func (e lockedSink[T]) Flush() error { return e.sink.writer.Flush() }

func (e lockedSink[T]) Close() error {
	s := e.sink
	if s.abandoned {
		return nil
	}
	if n := s.writer.Omitted(); n > 0 && s.isMap {
		s.job.Log.Info(diag.Plural(n, "record") + " without a position left off the map")
	}
	if s.writer.IsEmpty() {
		MarkEmpty(s.file)
	}
	return s.writer.Close()
}
