package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
)

// The exit statuses.
const (
	exitOK      = 0
	exitBadData = 1
	exitError   = 2   // usage, settings, or a file that cannot be opened or written
	exitSignal  = 128 // plus the signal's number, by shell convention
)

// shutdownTimeout is how long a cancelled command has to return. One that is
// blocked in a write or a long computation is abandoned.
const shutdownTimeout = 250 * time.Millisecond

// Streams are the standard streams of a run.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Main runs avtool as the process and returns its exit status.
func Main() int {
	ctx := endpoint.WithSignals(context.Background())
	status := RunContext(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr})
	if signal, ok := errors.AsType[endpoint.SignalError](context.Cause(ctx)); ok {
		signal.Raise()
	}
	return status
}

// Run runs one command line and returns its exit status.
func Run(args []string, streams Streams) int {
	return RunContext(context.Background(), args, streams)
}

// RunContext is like Run, but stops when ctx is done. A cancelled run leaves
// existing files unchanged.
func RunContext(ctx context.Context, args []string, streams Streams) int {
	j, work := job.New(ctx, streams.In, streams.Out, streams.Err)
	defer j.Discard()
	root := newRoot(j)
	root.SetErr(streams.Err)
	root.SetArgs(args)
	job.AllowDocumentationFormats(root, args)
	if runtime.GOOS == "windows" {
		expandWildcardsIn(root)
	}
	finished := make(chan int, 1)
	go func() {
		cmd, err := root.ExecuteContextC(work)
		err = j.Finish(err)
		if err != nil && ctx.Err() == nil {
			reportError(j, cmd, err)
		}
		finished <- exitStatus(j, cmp.Or(context.Cause(ctx), err))
	}()
	select {
	case status := <-finished:
		return status
	case <-ctx.Done():
	}
	select {
	case <-finished:
	case <-time.After(shutdownTimeout):
	}
	return exitStatus(j, context.Cause(ctx))
}

// exitStatus is the one place where errors become statuses.
func exitStatus(j *job.Job, err error) int {
	signal, isSignal := errors.AsType[endpoint.SignalError](err)
	switch {
	case isSignal:
		return exitSignal + int(signal.Signal)
	case err != nil || j.HasUnreadInput():
		return exitError
	case j.HasFindings():
		return exitBadData
	}
	return exitOK
}

func reportError(j *job.Job, cmd *cobra.Command, err error) {
	if errors.Is(err, flags.ErrNoInput) {
		printHelp(j, cmd, cmd.Short, cmd.ErrOrStderr())
		return
	}
	j.Print(err.Error())
	_, isUsage := errors.AsType[flags.UsageError](err)
	_, isConflict := errors.AsType[endpoint.ConflictError](err)
	if isUsage || isConflict {
		j.Print("see '" + cmd.CommandPath() + " --help'")
	}
}
