package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// The exit statuses.
const (
	exitDone    = 0
	exitBadData = 1
	exitTrouble = 2 // usage, settings, or a file that cannot be opened or written
)

// usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// settingsError is a mistake in a file of settings, such as a site file.
type settingsError struct{ error }

// errNoInput asks for the usage in place of a wait at the terminal.
var errNoInput = errors.New("no input")

// session is what the commands of one run share.
type session struct {
	Streams
	log      *diag.Log
	progress progress
	stdout   *standardOutput

	sinks []stream
	files pendingFiles
	// whileWaiting, if it is set, starts work that goes on during a read that
	// may block. It returns the function that stops that work.
	whileWaiting func() (stop func())
	// findings is set when the results themselves call for exit status 1.
	findings bool
	// unopened is set when an input could not be opened or read.
	unopened bool
}

// stream is an output that holds data back.
type stream interface {
	Flush() error
	Close() error
}

func newSession(streams Streams) *session {
	s := &session{Streams: streams}
	s.log = &diag.Log{Print: s.say}
	s.progress.terminal = streams.Err
	s.stdout = &standardOutput{w: streams.Out, progress: &s.progress}
	return s
}

// say prints a line on standard error, if that is possible at all.
func (s *session) say(line string) {
	s.progress.clear()
	_, _ = fmt.Fprintln(s.Err, "avtool:", textio.Printable(line))
}

// flush passes on all output so far, before a wait for input.
func (s *session) flush() error {
	for _, sink := range s.sinks {
		if err := sink.Flush(); err != nil {
			return err
		}
	}
	return nil
}

// complete reports whether all the input could be used.
func (s *session) complete() bool { return s.log.Errors == 0 && !s.unopened }

// finish ends the outputs, reports err, and returns the exit status. It is the
// one place where errors become statuses.
func (s *session) finish(cmd *cobra.Command, err error) int {
	defer s.files.discard()
	s.progress.clear()
	if _, badData := errors.AsType[*diag.Error](err); badData {
		s.log.Fail(diag.Place{}, err)
		err = nil
	}
	if err == nil || errors.Is(err, diag.ErrStopped) {
		err = s.closeSinks()
	}
	s.log.Summarise()
	if err == nil && s.complete() {
		err = s.files.commit()
	}
	if err == nil {
		err = s.stdout.err // from help text, whose errors cobra drops
	}
	if closedPipe := s.stdout.err != nil && errors.Is(err, syscall.EPIPE); closedPipe && len(s.files.names()) == 0 {
		err = nil
	}
	if err != nil {
		s.reportTrouble(cmd, err)
	} else {
		s.reportUnwritten()
	}
	switch {
	case err != nil || s.unopened:
		return exitTrouble
	case s.log.Errors > 0 || s.findings:
		return exitBadData
	}
	return exitDone
}

func (s *session) closeSinks() error {
	for _, sink := range slices.Backward(s.sinks) {
		if err := sink.Close(); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) reportTrouble(cmd *cobra.Command, err error) {
	if errors.Is(err, errNoInput) {
		_, _ = io.WriteString(s.Err, cmd.Short+"\n\n"+cmd.UsageString())
		return
	}
	s.say(err.Error())
	if _, ok := errors.AsType[usageError](err); ok {
		s.say("see '" + cmd.CommandPath() + " --help'")
	}
}

func (s *session) reportUnwritten() {
	names := s.files.names()
	if len(names) == 0 {
		return
	}
	line := strings.Join(names, ", ") + ": not written, since not all of the input could be used"
	if s.log.Fatal == 0 && !s.unopened && !s.log.Strict {
		line += "; --skip-bad would write the rest"
	}
	s.say(line)
}

// terminalWidth returns the columns of w, and whether it is a terminal.
func terminalWidth(w any) (int, bool) {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0, false
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width, true
	}
	return 80, true
}

func isTerminal(w any) bool {
	_, ok := terminalWidth(w)
	return ok
}

// standardOutput remembers a failed write, and keeps clear of the progress line.
type standardOutput struct {
	w        io.Writer
	progress *progress
	err      error
}

func (o *standardOutput) Write(p []byte) (int, error) {
	if o.progress.shown && isTerminal(o.w) {
		o.progress.stop()
	}
	n, err := o.w.Write(p)
	if err != nil {
		o.err = err
	}
	return n, err
}
