package job

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"avtool/internal/cli/flags"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// InputFile is an open file, standard input, or data given as an argument.
type InputFile struct {
	*textio.Input
	// File is nil unless the input is a regular file that is not compressed.
	File io.ReaderAt
	Size int64 // 0 if it is not known
	// Updated lets an output replace the file, as its next version.
	Updated bool
}

// StdinIsTerminal reports whether a read of standard input would wait for typing.
func (j *Job) StdinIsTerminal() bool { return endpoint.IsTerminal(j.Stdin) }

// StdoutIsTerminal reports whether a person reads standard output.
func (j *Job) StdoutIsTerminal() bool { return j.stdout.width > 0 }

// EachInput calls read for each argument, or for standard input if there is
// none. An input that cannot be used is reported, and the next is read.
func (j *Job) EachInput(
	ctx context.Context, args []string, opts *InputFlags, read func(*InputFile) error,
) error {
	if len(args) == 0 {
		if j.StdinIsTerminal() {
			return flags.ErrNoInput
		}
		args = []string{"-"}
	}
	for _, arg := range args {
		err := j.report(j.WithInput(ctx, arg, opts, read))
		if errors.Is(err, ErrEnded) {
			break
		}
		if err != nil {
			return err
		}
		failsStrict := j.Log.Strict && j.hasUnreadInput
		if j.Log.Err() != nil || failsStrict {
			return diag.ErrStopped
		}
	}
	opts.warnOfUnusedColumns(j.Log)
	return nil
}

// ErrEnded is the cause of a context whose input the user has ended, with nothing wrong.
var ErrEnded = errors.New("the input was ended")

// EndInputOnSignal is for an input that has no end of its own. The first signal then ends
// it, and the outputs are finished.
func (j *Job) EndInputOnSignal(ctx context.Context) {
	// The writer of a pipe has had the same signal, and its last lines are on their way.
	const grace = 200 * time.Millisecond
	endpoint.OnFirstSignal(ctx, func() { time.AfterFunc(grace, func() { j.stop(ErrEnded) }) })
}

// report passes on the error of one input, and returns it if the others cannot go on.
func (j *Job) report(err error) error {
	if unreadable, ok := errors.AsType[endpoint.ReadError](err); ok {
		j.Print(unreadable.Error())
		j.hasUnreadInput = true
		return nil
	}
	data, isData := errors.AsType[*diag.Error](err)
	switch {
	case !isData:
		return err
	case errors.Is(err, textio.ErrDamaged), errors.Is(err, tree.ErrBadXML):
		j.Log.BadRecord(data.Location, err)
	default:
		j.Log.Fail(data.Location, err)
	}
	return nil
}

// WithInput opens one input for read.
func (j *Job) WithInput(
	ctx context.Context, arg string, opts *InputFlags, read func(*InputFile) error,
) error {
	source, err := j.open(ctx, arg, opts.IsData)
	if err != nil {
		return err
	}
	defer source.Close()
	if source.IsLive() {
		j.flusher.enableTimer()
	}
	if !j.Log.Quiet && endpoint.IsTerminal(j.stderr.w) {
		stop := j.stderr.follow(source)
		defer stop()
	}
	err = j.read(source, opts, read)
	if _, isData := errors.AsType[*diag.Error](err); isData {
		return diag.At(diag.Location{File: source.Name}, err)
	}
	return err
}

func (j *Job) open(
	ctx context.Context,
	arg string,
	isData func(string) bool,
) (*endpoint.Stream, error) {
	if arg == "-" {
		return endpoint.NewStream(ctx, "stdin", j.Stdin), nil
	}
	source, err := endpoint.Open(ctx, arg)
	if err != nil && isData != nil && isData(arg) {
		return endpoint.NewStream(ctx, "argument", strings.NewReader(arg+"\n")), nil
	}
	return source, err
}

func (j *Job) read(source *endpoint.Stream, opts *InputFlags, read func(*InputFile) error) error {
	in := &InputFile{Size: source.Size()}
	if source.Info != nil {
		defer func() { j.files.Protect(source.Info, in.Updated) }()
	}
	var err error
	if in.Input, err = textio.Open(source.Name, source, j.Log); err != nil {
		return err
	}
	in.IsLive = source.IsLive()
	in.Encoding = opts.Encoding.V
	if form := in.BinaryFileType(); opts.From == "" && form.IsBinary && (!form.IsZip || !opts.ReadsSheets) {
		return form.UnsupportedError()
	}
	if !in.Compressed {
		in.File = source.ReaderAt
	}
	return read(in)
}

// JoinData makes one argument of data that was pasted without quotes, and that
// the shell therefore split into words.
func JoinData(args []string, isData func(string) bool) []string {
	if slices.Contains(args, "-") || slices.ContainsFunc(args, endpoint.Exists) {
		return args
	}
	joined := strings.Join(args, " ")
	isFragment := func(arg string) bool { return !isData(arg) }
	if !isData(joined) || !slices.ContainsFunc(args, isFragment) {
		return args
	}
	return []string{joined}
}

// ReadRelative reads a file that another one names, and keeps the outputs from replacing it.
func (j *Job) ReadRelative(other, name string, limit int64) ([]byte, error) {
	data, info, err := endpoint.ReadRelative(other, name, limit)
	if err == nil {
		j.files.Protect(info, false)
	}
	return data, err
}

// Protect keeps the outputs from replacing a file that was read in some other way.
func (j *Job) Protect(path string) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		j.files.Protect(info, false)
	}
}

// HasLiveInput reports whether any input is still being written.
func (j *Job) HasLiveInput(args []string) bool {
	readsStdin := len(args) == 0 || slices.Contains(args, "-")
	hasLiveStdin := readsStdin && !endpoint.IsRegular(j.Stdin)
	return hasLiveStdin ||
		slices.ContainsFunc(args, endpoint.IsSpecial)
}
