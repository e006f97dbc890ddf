package cli

import (
	"bufio"
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/record/output"
)

// outputFlags are -o, and for most commands --to and --fields.
type outputFlags struct {
	cmd     *cobra.Command
	path    string
	to      output.Format
	formats []output.Format
	fields  []string
}

// addPath adds -o.
func (f *outputFlags) addPath(cmd *cobra.Command) {
	f.cmd = cmd
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE`, whole or not at all")
}

// addFormats adds -o, and --to with just the given formats.
func (f *outputFlags) addFormats(cmd *cobra.Command, formats ...output.Format) {
	f.addPath(cmd)
	f.formats = formats
	enumFlag(cmd, &f.to, "to", "t", "output `FORMAT`", formats...)
}

// addForRecords adds the flags of a command that prints records, which it can
// do in the usual formats and the given ones.
func (f *outputFlags) addForRecords(cmd *cobra.Command, more ...output.Format) {
	f.addFormats(cmd, append(output.Formats(output.General), more...)...)
	funcFlag(cmd, "fields", "print just the fields in `LIST`, in that order", eachOf(func(name string) error {
		f.fields = append(f.fields, name)
		return nil
	}))
}

func (f *outputFlags) toStdout() bool { return f.path == "" || f.path == "-" }

// chosen returns the format that the user asked for, or "". The file's
// extension beats a setting, which was not made with this file in mind.
func (f *outputFlags) chosen() output.Format {
	if f.cmd != nil && f.cmd.Flags().Changed("to") {
		return f.to
	}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.path), "."))
	alias := map[string]output.Format{"ndjson": output.JSONLines, "bin": "binary", "b64": "base64"}[extension]
	if format := cmp.Or(alias, output.Format(extension)); slices.Contains(f.formats, format) {
		return format
	}
	return f.to
}

// recordFormat returns the chosen format, or else a table on a terminal and
// JSON Lines anywhere else.
func (s *session) recordFormat(f *outputFlags) output.Format {
	if f.toStdout() && isTerminal(s.Out) {
		return cmp.Or(f.chosen(), output.Table)
	}
	return cmp.Or(f.chosen(), output.JSONLines)
}

// destination opens a file, or standard output for "" and "-". It also returns
// the width of the terminal, if that is what it is.
func (s *session) destination(path string, mode writeMode) (w io.Writer, width int, err error) {
	var device any = s.Out
	if w = s.stdout; path != "" && path != "-" {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".xlsx", ".xls", ".ods":
			return nil, 0, usagef("%s: avtool writes no workbooks; name a .csv file, which spreadsheets open", path)
		case ".mp3", ".flac", ".ogg":
			return nil, 0, usagef("%s: avtool writes no compressed audio; name a .wav file, which sox converts", path)
		}
		file, err := s.files.create(path, mode)
		if err != nil {
			return nil, 0, err
		}
		w, device = file, file.f
	}
	width, terminal := terminalWidth(device)
	if terminal && mode&binary != 0 {
		return nil, 0, usagef("the output is binary and would garble the terminal; give -o FILE or a pipe")
	}
	return w, width, nil
}

// writeMode is how a destination is used.
type writeMode uint8

const (
	plainText writeMode = 0
	binary    writeMode = 1 // never to a terminal
	direct    writeMode = 2 // not beside the file and renamed, since it is read while it grows
)

// byteSink is a buffered output that the session flushes and ends.
type byteSink struct {
	*bufio.Writer
	log *diag.Log
}

func (s *session) newByteSink(path string, mode writeMode) (*byteSink, error) {
	w, _, err := s.destination(path, mode)
	if err != nil {
		return nil, err
	}
	sink := &byteSink{bufio.NewWriterSize(w, 64<<10), s.log}
	s.sinks = append(s.sinks, sink)
	return sink, nil
}

// put writes p, unless a strict run has stopped.
func (b *byteSink) put(p []byte) error {
	if err := b.log.Err(); err != nil {
		return err
	}
	_, err := b.Write(p)
	return err
}

func (b *byteSink) Close() error { return b.Flush() }

// recordSink is a output.Writer that the session flushes and ends.
type recordSink[T any] struct {
	*output.Writer[T]
	log *diag.Log
}

func newRecordSink[T any](s *session, flags *outputFlags, view output.View[T]) (*recordSink[T], error) {
	return newRecordSinkAs(s, flags, s.recordFormat(flags), view)
}

func newRecordSinkAs[T any](s *session, flags *outputFlags, format output.Format, view output.View[T]) (*recordSink[T], error) {
	w, width, err := s.destination(flags.path, plainText)
	if err != nil {
		return nil, err
	}
	writer, err := output.NewWriter(w, view, output.Options{Format: format, Fields: flags.fields, Width: width})
	if err != nil {
		return nil, usageError{err}
	}
	sink := &recordSink[T]{writer, s.log}
	s.sinks = append(s.sinks, sink)
	return sink, nil
}

// put writes rec, unless a strict run has stopped.
func (r *recordSink[T]) put(rec *T) error {
	if err := r.log.Err(); err != nil {
		return err
	}
	return r.Write(rec)
}

func (r *recordSink[T]) putAll(recs []T) error {
	for i := range recs {
		if err := r.put(&recs[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *recordSink[T]) Close() error {
	if n := r.Omitted(); n > 0 {
		r.log.Note(diag.Count(n, "record") + " without a position left off the map")
	}
	return r.Writer.Close()
}
