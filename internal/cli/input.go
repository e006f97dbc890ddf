package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

const stdinName = "stdin"

// inputFlags are the flags of every command that reads text.
type inputFlags struct {
	from     string
	encoding opt.Value[encoding.Encoding]
	read     input.Options
	// isData recognises an argument that is the data itself, and no file name.
	isData func(arg string) bool
}

// add adds --encoding, and --from with the given formats.
func (f *inputFlags) add(cmd *cobra.Command, formats ...string) {
	if len(formats) > 0 {
		enumFlag(cmd, &f.from, "from", "f", "input `FORMAT`, if its content does not tell", formats...)
	}
	valueFlag(cmd, &f.encoding, "encoding", "`NAME` of the text's encoding, if not UTF-8, UTF-16 or Windows-1252", textio.LookupEncoding)
}

// addForRecords adds the flags of a command that reads JSON and CSV records.
func (f *inputFlags) addForRecords(cmd *cobra.Command, knows func() func(string) bool, formats ...string) {
	f.add(cmd, append([]string{"json", "jsonl", "csv", "tsv"}, formats...)...)
	f.addColumns(cmd, knows)
}

// addColumns adds the flags that settle what a CSV file leaves open. A field
// for --column must be one that knows accepts.
func (f *inputFlags) addColumns(cmd *cobra.Command, knows func() func(string) bool) {
	funcFlag(cmd, "column", "`FIELD=HEADER` reads a field from the column with that header; may be repeated", func(pair string) error {
		field, header, _ := strings.Cut(pair, "=")
		if record.Key(header) == "" || !knows()(record.Key(field)) {
			return errors.New("write FIELD=HEADER with the name of a field first, as in latitude=Breite")
		}
		if f.read.Columns == nil {
			f.read.Columns = map[string]*sheet.Renaming{}
		}
		f.read.Columns[record.Key(header)] = &sheet.Renaming{Field: field, Header: header}
		return nil
	})
	optionalNamesFlag(cmd, &f.read.Marks, "decimal", "decimal `MARK`, if a number such as 1,200 leaves it open",
		record.Names[quantity.Marks]{quantity.PointMarks: "point", quantity.CommaMarks: "comma"})
}

// addDateOrder is for the commands whose records have dates.
func (f *inputFlags) addDateOrder(cmd *cobra.Command) {
	namesFlag(cmd, &f.read.Dates, "date-order", "`ORDER` in a date such as 01/02/2024",
		record.Names[quantity.DateOrder]{quantity.DayFirst: "dmy", quantity.MonthFirst: "mdy"})
}

// readOptions returns what the flags say about reading records.
func (f *inputFlags) readOptions() input.Options {
	switch f.from {
	case "json", "jsonl":
		f.read.Format = input.JSON
	case "csv", "tsv":
		f.read.Format = input.CSV
	}
	return f.read
}

// opened is an open file, standard input, or data given as an argument.
type opened struct {
	*textio.Input
	file *os.File // nil unless it is a regular file that is not compressed
	size int64
	// updated is set if an output may replace the file, as its next version.
	updated bool
}

// eachInput calls read for each argument, or for standard input if there is
// none. An input that cannot be used is reported, and the next is read.
func (s *session) eachInput(args []string, flags *inputFlags, read func(*opened) error) error {
	if len(args) == 0 {
		if isTerminal(s.In) {
			return errNoInput
		}
		args = []string{"-"}
	}
	for _, arg := range args {
		err := s.withInput(arg, flags, read)
		if failed, ok := errors.AsType[readError](err); ok {
			s.say(failed.Error())
			s.unopened = true
		} else if data, ok := errors.AsType[*diag.Error](err); ok && errors.Is(err, textio.ErrDamaged) {
			s.log.Bad(data.Place, err)
		} else if ok {
			s.log.Fail(data.Place, err)
		} else if err != nil {
			return err
		}
		if s.log.Strict && !s.complete() {
			return diag.ErrStopped
		}
	}
	for _, key := range slices.Sorted(maps.Keys(flags.read.Columns)) {
		if column := flags.read.Columns[key]; !column.Used {
			s.log.Warn(diag.Place{}, diag.Errorf("--column", "no input has a column %q to read %s from", column.Header, column.Field))
		}
	}
	return nil
}

// withInput opens one input for read.
func (s *session) withInput(arg string, flags *inputFlags, read func(*opened) error) error {
	source := &watchedReader{session: s, name: arg}
	if arg == "-" {
		source.name, source.r = stdinName, s.In
	} else if file, err := os.Open(arg); err == nil {
		defer file.Close()
		source.r = file
	} else if flags.isData != nil && flags.isData(arg) {
		source.name, source.r = "argument", strings.NewReader(arg+"\n")
	} else {
		return readError{arg, err}
	}

	in := &opened{}
	if file, ok := source.r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			in.size, source.size, source.regular = info.Size(), info.Size(), true
			defer func() { s.files.protect(info, in.updated) }()
			if start, _ := file.Seek(0, io.SeekCurrent); start == 0 {
				in.file = file
			}
		}
	}
	var err error
	if in.Input, err = textio.Open(source.name, source, s.log); err == nil {
		if in.Encoding = flags.encoding.V; in.Compressed {
			in.file = nil
		}
		err = read(in)
	}
	if _, isData := errors.AsType[*diag.Error](err); isData {
		return diag.At(diag.Place{File: source.name}, err)
	}
	return err
}

// readError is an input that cannot be opened or read.
type readError struct {
	name  string
	cause error
}

func (e readError) Error() string { return fmt.Sprintf("%s: %v", e.name, withoutPath(e.cause)) }

// withoutPath strips the path from an error, for a message that starts with it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// watchedReader does what must be done between reads: it stops a strict run,
// shows progress, and flushes the output before a read that may block.
type watchedReader struct {
	session    *session
	r          io.Reader
	name       string
	regular    bool
	done, size int64
}

func (w *watchedReader) Read(p []byte) (int, error) {
	s := w.session
	if err := s.log.Err(); err != nil {
		return 0, err
	}
	if !s.log.Quiet && s.whileWaiting == nil {
		s.progress.update(w.name, w.done, w.size)
	}
	if !w.regular {
		if err := s.flush(); err != nil {
			return 0, err
		}
		if s.whileWaiting != nil {
			defer s.whileWaiting()()
		}
	}
	n, err := w.r.Read(p)
	w.done += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		err = readError{w.name, err}
	}
	return n, err
}

// joinData makes one argument of data that was pasted without quotes, and that
// the shell therefore split into words.
func joinData(args []string, isData func(string) bool) []string {
	for _, arg := range args {
		if _, err := os.Stat(arg); err == nil || arg == "-" {
			return args
		}
	}
	joined := strings.Join(args, " ")
	if !isData(joined) || !slices.ContainsFunc(args, func(arg string) bool { return !isData(arg) }) {
		return args
	}
	return []string{joined}
}
