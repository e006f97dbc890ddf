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

	mu      sync.Mutex
	stopped atomic.Bool
	holding atomic.Bool
	held    heldErrors
	kinds   []*warningKind
	byKind  map[string]*warningKind

	isDeferred bool
	calls      []deferredCall
}

type warningKind struct {
	first  string
	shown  []string
	hidden int
}

// Bad reports a record that could not be used.
func (l *Log) Bad(place Place, err error) {
	if l.isDeferred {
		l.keep((*Log).Bad, place, err)
		return
	}
	if l.SkipBad {
		l.mu.Lock()
		l.Skipped++
		l.mu.Unlock()

		l.Warn(place, err)
		return
	}
	l.report(At(place, err), false)
}

// Fail reports an input that is unusable as a whole, which SkipBad does not excuse.
func (l *Log) Fail(place Place, err error) {
	if l.isDeferred {
		l.keep((*Log).Fail, place, err)
		return
	}
	l.report(At(place, err), true)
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
func (l *Log) Warn(place Place, err error) {
	if l.isDeferred {
		l.keep((*Log).Warn, place, err)
		return
	}
	if l.Strict {
		l.Fail(place, err)
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.Warnings++
	e := Describe(At(place, err))
	text := (&Error{Field: e.Field, Cause: e.Cause}).Error()
	kind := l.kindOf(e.Field+e.kind, text)
	if len(kind.shown) == shownPerKind || slices.Contains(kind.shown, text) {
		kind.hidden++
		return
	}
	kind.shown = append(kind.shown, text)
	e.Cause = fmt.Errorf("%w (warning)", e.Cause)
	l.Note(e.Error())
}

// Warnf is Warn for a new error about a field, which may be empty.
func (l *Log) Warnf(place Place, field, format string, args ...any) {
	l.Warn(place, Errorf(field, format, args...))
}

// WarnAt returns a function that warns of what it is given, at a place.
func (l *Log) WarnAt(place Place) func(error) {
	return func(warning error) { l.Warn(place, warning) }
}

// Badf is Bad for a new error about a field, which may be empty.
func (l *Log) Badf(place Place, field, format string, args ...any) {
	l.Bad(place, Errorf(field, format, args...))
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

// Note prints a line that is no problem, such as a summary.
func (l *Log) Note(line string) {
	if !l.Quiet {
		l.print(line)
	}
}

// Advisef prints a warning that says nothing of the data, and so does not stop a strict run.
func (l *Log) Advisef(format string, args ...any) {
	l.Note(fmt.Sprintf(format, args...) + " (warning)")
}

// Summarise prints how many warnings were counted and not shown.
func (l *Log) Summarise() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, kind := range l.kinds {
		if kind.hidden > 0 {
			l.Note(fmt.Sprintf("%s like: %s", Count(kind.hidden, "more warning"), kind.first))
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
