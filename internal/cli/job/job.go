// Package job gives a command the inputs, outputs and log of one run. It is
// independent of the formats.
package job

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/fatih/color"
	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/textio"
)

// Job is one run of a command.
type Job struct {
	Stdin io.Reader
	Log   *diag.Log

	stdout         *standardOutput
	stderr         *statusLine
	files          *endpoint.Group
	flusher        *flusher
	stop           context.CancelCauseFunc
	hasUnreadInput bool
	atEnd          []func()

	locksMu sync.Mutex
	unlocks []func()
}

// New returns a Job and its context. The context is cancelled with ctx, or when
// the job must stop reading.
func New(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) (*Job, context.Context) {
	j := &Job{Stdin: stdin, stderr: &statusLine{w: stderr}, files: endpoint.NewGroup(ctx)}
	ctx, j.stop = context.WithCancelCause(ctx)
	j.Log = &diag.Log{Print: j.print, Stop: func() { j.stop(diag.ErrStopped) }}
	j.stdout = newStandardOutput(stdout, j.stderr)
	j.flusher = &flusher{fail: j.stop}
	return j, ctx
}

// Screen describes standard output or standard error, for help text.
func (j *Job) Screen(w io.Writer) (width int, hasColor bool) {
	if w == io.Writer(j.stdout) {
		w = j.stdout.w
	}
	return endpoint.TerminalWidth(w), endpoint.WantsColor(w)
}

// Stdout returns standard output, for help text.
func (j *Job) Stdout() io.Writer { return j.stdout }

// Print prints an error on standard error, even with --quiet.
func (j *Job) Print(line string) { j.print(diag.ErrorLevel, line) }

func (j *Job) print(level diag.Level, line string) {
	line = "avtool: " + textio.Printable(line)
	if level != diag.InfoLevel && endpoint.WantsColor(j.stderr.w) {
		style := color.New(color.FgYellow)
		if level == diag.ErrorLevel {
			style = color.New(color.FgRed)
		}
		style.EnableColor() // The package itself looks only at standard output.
		line = style.Sprint(line)
	}
	j.stderr.print(line + "\n")
}

// Stop cancels the inputs. Their reads then return cause.
func (j *Job) Stop(cause error) { j.stop(cause) }

// WarnUnused warns of each of the named flags that is on the command line. The
// reason completes "has no effect", as in "with --explain".
func (j *Job) WarnUnused(cmd *cobra.Command, reason string, names ...string) {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			j.Log.Noticef("--%s: has no effect %s", name, reason)
		}
	}
}

// WarnNothingSelected reports that filters left nothing of an input that had records.
func (j *Job) WarnNothingSelected(noun string) {
	j.Log.Warnf(diag.Location{}, "", "the filters match none of the input's %s, so the result is empty", noun)
}

// AtEnd calls f once the outputs have been flushed, so that its message follows a table.
func (j *Job) AtEnd(f func()) { j.atEnd = append(j.atEnd, f) }

// SetFindings records that the output lists problems, so the exit status is 1.
func (j *Job) SetFindings() { j.Log.HasFindings = true }

// HasFindings reports whether there was bad data, or the output lists problems.
func (j *Job) HasFindings() bool { return j.Log.HasFindings || j.Log.Errors > 0 }

// HasUnreadInput reports whether an input could not be opened or read.
func (j *Job) HasUnreadInput() bool { return j.hasUnreadInput }

// Complete reports whether all the input could be used.
func (j *Job) Complete() bool { return j.Log.Errors == 0 && !j.hasUnreadInput }

// Finish closes the outputs, and commits the files if the run succeeded. It
// takes the command's error. It returns nil for bad data, which it logs, and
// for a closed pipe.
func (j *Job) Finish(err error) error {
	defer j.Discard()
	j.flusher.stop()
	if _, badData := errors.AsType[*diag.Error](err); badData {
		j.Log.Fail(diag.Location{}, err)
		err = nil
	}
	if err == nil || errors.Is(err, diag.ErrStopped) {
		err = j.flusher.closeAll()
	}
	for _, f := range j.atEnd {
		f()
	}
	j.Log.Summarize()
	allowEmpty := j.Log.SkipBad && j.Log.Skipped == 0
	if emptied := j.files.EmptyOverwrites(); err == nil && j.Complete() && emptied != nil && !allowEmpty {
		j.Log.Fail(diag.Location{}, diag.Errorf(strings.Join(emptied, ", "),
			"the new content would be empty, so no file was replaced; to allow an empty result, add --skip-bad"))
		return nil
	}
	if err == nil && j.Complete() {
		err = j.files.Commit()
	}
	err = cmp.Or(err, j.stdout.err) // from help text, whose errors cobra drops
	unwritten := j.files.Pending()
	isClosedPipe := j.stdout.err != nil && errors.Is(err, syscall.EPIPE)
	if isClosedPipe && len(unwritten) == 0 {
		return nil
	}
	if err == nil && len(unwritten) > 0 {
		j.reportUnwritten(unwritten)
	}
	return err
}

// LockFolders keeps other runs from updating files in the folders until the job ends.
func (j *Job) LockFolders(ctx context.Context, folders ...string) error {
	slices.Sort(folders) // One order for all runs avoids deadlock.
	for _, folder := range slices.Compact(folders) {
		unlock, err := endpoint.LockForUpdate(ctx, folder, func() {
			j.Log.Info("waiting for another avtool to finish updating " + folder)
		})
		if err != nil {
			return err
		}
		j.locksMu.Lock()
		j.unlocks = append(j.unlocks, unlock)
		j.locksMu.Unlock()
	}
	return nil
}

// Discard removes the uncommitted files, and releases the locks. It is safe for concurrent use.
func (j *Job) Discard() {
	j.stop(nil)
	j.files.Discard()
	j.locksMu.Lock()
	defer j.locksMu.Unlock()
	for _, unlock := range j.unlocks {
		unlock()
	}
	j.unlocks = nil
}

func (j *Job) reportUnwritten(names []string) {
	j.Print(strings.Join(names, ", ") + ": not written because of the errors above" + j.SkipBadHint())
}

// SkipBadHint returns advice to end a message with, if --skip-bad would have let the run succeed.
func (j *Job) SkipBadHint() string {
	if j.Log.Errors == 0 || j.Log.Fatal > 0 || j.hasUnreadInput || j.Log.Strict {
		return ""
	}
	return "; use --skip-bad to write the valid records"
}
