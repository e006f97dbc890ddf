package diag

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// ErrStopped is what Log.Err returns once a strict run has met a problem.
var ErrStopped = errors.New("stopped at the first problem")

// Bounds on the warnings that a Log shows and remembers.
const (
	shownPerKind = 5
	maxKinds     = 500
)

// Log receives the problems of a run and applies the user's policy to them.
// Readers report and go on; whoever feeds or drains them watches Err.
// The zero Log only counts. Several goroutines may call its methods.
type Log struct {
	Print   func(line string)
	SkipBad bool // a bad record is a warning
	Strict  bool // the first problem of any kind ends the run
	Quiet   bool // warnings are not printed
	// Stop, if it is set, is called when a strict run meets its problem.
	Stop func()

	Errors   int // bad records and unusable files
	Fatal    int // those of Errors that SkipBad would not excuse
	Warnings int
	Skipped  int // bad records that SkipBad excused
	// HasFindings is set if the results themselves show something wrong.
	HasFindings bool

	mu          sync.Mutex
	stopped     atomic.Bool
	suppressing atomic.Bool
	suppressed  suppressedErrors
	kinds       []*warningKind
	byKind      map[string]*warningKind

	isDeferred bool
	calls      []deferredCall
}

type warningKind struct {
	first  string
	shown  []string
	hidden int
}

// BadRecord reports a record that could not be used.
func (l *Log) BadRecord(location Location, err error) {
	if l.isDeferred {
		l.enqueue((*Log).BadRecord, location, err)
		return
	}
	if l.SkipBad {
		l.mu.Lock()
		l.Skipped++
		l.mu.Unlock()

		l.Warn(location, err)
		return
	}
	l.report(At(location, err), false)
}

// Fail reports an input that is unusable as a whole, which SkipBad does not excuse.
func (l *Log) Fail(location Location, err error) {
	if l.isDeferred {
		l.enqueue((*Log).Fail, location, err)
		return
	}
	l.report(At(location, err), true)
}

func (l *Log) report(err error, fatal bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if fatal {
		l.Fatal++
	}
	if l.stopped.Load() {
		return
	}
	l.Errors++
	l.printError(err.Error())
	l.stopped.Store(l.Strict)
	if l.Strict && l.Stop != nil {
		l.Stop()
	}
}

// Warn reports something that was read or written, but not quite as given.
func (l *Log) Warn(location Location, err error) {
	if l.isDeferred {
		l.enqueue((*Log).Warn, location, err)
		return
	}
	if l.Strict {
		l.Fail(location, err)
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.Warnings++
	e := AsError(At(location, err))
	text := (&Error{Field: e.Field, Cause: e.Cause}).Error()
	kind := l.kindOf(e.Field+e.kind, text)
	if len(kind.shown) == shownPerKind || slices.Contains(kind.shown, text) {
		kind.hidden++
		return
	}
	kind.shown = append(kind.shown, text)
	e.Cause = fmt.Errorf("%w (warning)", e.Cause)
	l.Info(e.Error())
}

// Warnf is Warn for a new error about a field, which may be empty.
func (l *Log) Warnf(location Location, field, format string, args ...any) {
	l.Warn(location, Errorf(field, format, args...))
}

// WarnFunc returns a function that warns of what it is given, at a place.
func (l *Log) WarnFunc(location Location) Handler {
	return func(warning error) { l.Warn(location, warning) }
}

// BadRecordf is Bad for a new error about a field, which may be empty.
func (l *Log) BadRecordf(location Location, field, format string, args ...any) {
	l.BadRecord(location, Errorf(field, format, args...))
}

func (l *Log) kindOf(key, text string) *warningKind {
	if l.byKind[key] == nil && len(l.kinds) >= maxKinds {
		key = ""
	}
	if l.byKind[key] == nil {
		if l.byKind == nil {
			l.byKind = map[string]*warningKind{}
		}
		l.byKind[key] = &warningKind{first: text}
		l.kinds = append(l.kinds, l.byKind[key])
	}
	return l.byKind[key]
}

// Info prints a line that is no problem, such as a summary.
func (l *Log) Info(line string) {
	if !l.Quiet {
		l.print(line)
	}
}

// Noticef prints a warning that says nothing of the data, and so does not stop a strict run.
func (l *Log) Noticef(format string, args ...any) {
	l.Info(fmt.Sprintf(format, args...) + " (warning)")
}

// Summarize prints how many warnings were counted and not shown.
func (l *Log) Summarize() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, kind := range l.kinds {
		if kind.hidden > 0 {
			l.Info(fmt.Sprintf("%s like: %s", Plural(kind.hidden, "more warning"), kind.first))
			kind.hidden = 0
		}
	}
}

// Err returns ErrStopped when the run must not go on.
func (l *Log) Err() error {
	if l.stopped.Load() {
		return ErrStopped
	}
	return nil
}

func (l *Log) print(line string) {
	if l.Print != nil {
		l.Print(line)
	}
}
