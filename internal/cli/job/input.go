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
	// Updated allows an output to replace this file, as an in-place update.
	Updated bool
}

// StdinIsTerminal reports whether a read of standard input would wait for typing.
func (j *Job) StdinIsTerminal() bool { return endpoint.IsTerminal(j.Stdin) }

// HasPipedInput reports whether standard input is a pipe or a file, and not a terminal or /dev/null.
func (j *Job) HasPipedInput() bool { return !endpoint.IsDevice(j.Stdin) }

// StdoutIsTerminal reports whether standard output is a terminal.
func (j *Job) StdoutIsTerminal() bool { return j.stdout.width > 0 }

// EachInput calls read for each argument, or for standard input if there are
// none. It reports an unusable input, and continues with the next.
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
	if !opts.ReadsSheets {
		return nil
	}
	return j.CheckTableFlags(opts)
}

// ErrEnded is the context's cause when the user ends an endless input. It is
// not a failure.
var ErrEnded = errors.New("the input was ended")

// EndInputOnSignal makes the first signal end the input gracefully, so that the
// outputs are completed. It is for inputs that never end by themselves.
func (j *Job) EndInputOnSignal(ctx context.Context) {
	// The process writing to the pipe got the same signal, and may still be
	// sending its last lines.
	const grace = 200 * time.Millisecond
	endpoint.OnFirstSignal(ctx, func() { time.AfterFunc(grace, func() { j.stop(ErrEnded) }) })
}

// report logs one input's error. It returns the error if the run cannot
// continue.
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

// JoinData rejoins unquoted data that the shell has split into several
// arguments.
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

// ReadRelative reads a file that another file refers to, and protects it from
// being overwritten.
func (j *Job) ReadRelative(other, name string, limit int64) ([]byte, error) {
	data, info, err := endpoint.ReadRelative(other, name, limit)
	if err == nil {
		j.files.Protect(info, false)
	}
	return data, err
}

// Protect prevents the outputs from overwriting a file that was read by other
// means.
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
