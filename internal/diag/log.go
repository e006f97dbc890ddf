package diag

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// ErrStopped is returned by Log.Err after the first problem of a strict run.
var ErrStopped = errors.New("stopped at the first problem")

// Limits for the deduplication of warnings.
const (
	shownPerKind = 5
	maxKinds     = 500
)

// Level is the severity of a line.
type Level uint8

// The levels.
const (
	InfoLevel Level = iota
	WarningLevel
	ErrorLevel
)

// Log collects the problems of a run, and applies --skip-bad, --strict and
// --quiet. Readers report a problem and continue; the caller checks Err to know
// when to stop. The zero Log only counts. It is safe for concurrent use.
type Log struct {
	Print   func(level Level, line string)
	SkipBad bool // a bad record is a warning
	Strict  bool // the first problem of any kind ends the run
	Quiet   bool // warnings are not printed
	// Stop, if not nil, is called at the first problem of a strict run.
	Stop func()

	Errors   int // bad records and unusable files
	Fatal    int // the Errors that SkipBad would not turn into warnings
	Warnings int
	Skipped  int // bad records that SkipBad turned into warnings
	// HasFindings is set if the output itself lists problems, as that of a
	// check does.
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

// Fail reports an input that is unusable as a whole. SkipBad does not apply.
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

// Warn reports a value that was used, but is suspect or had to be changed.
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
	l.print(WarningLevel, e.Error())
}

// Warnf is like Warn, with a formatted message about a field. The field may be
// empty.
func (l *Log) Warnf(location Location, field, format string, args ...any) {
	l.Warn(location, Errorf(field, format, args...))
}

// WarnFunc returns a Handler that logs warnings at a location.
func (l *Log) WarnFunc(location Location) Handler {
	return func(warning error) { l.Warn(location, warning) }
}

// BadRecordf is like BadRecord, with a formatted message about a field. The
// field may be empty.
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

// Info prints an informational line, such as a summary.
func (l *Log) Info(line string) { l.print(InfoLevel, line) }

// Noticef prints a warning about usage. It does not stop a strict run, because
// the data is not at fault.
func (l *Log) Noticef(format string, args ...any) {
	l.print(WarningLevel, fmt.Sprintf(format, args...)+" (warning)")
}

// Summarize prints how many repeated warnings were not shown.
func (l *Log) Summarize() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, kind := range l.kinds {
		if kind.hidden > 0 {
			l.print(WarningLevel, fmt.Sprintf("%s like: %s", Plural(kind.hidden, "more warning"), kind.first))
			kind.hidden = 0
		}
	}
}

// Err returns ErrStopped if the run must stop.
func (l *Log) Err() error {
	if l.stopped.Load() {
		return ErrStopped
	}
	return nil
}

func (l *Log) print(level Level, line string) {
	if l.Print != nil && (level == ErrorLevel || !l.Quiet) {
		l.Print(level, line)
	}
}
