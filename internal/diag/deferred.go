package diag

import "slices"

// deferredCall is a call that a deferred Log keeps for later.
type deferredCall struct {
	// report is nil for Release.
	report   func(*Log, Location, error)
	location Location
	err      error
}

// NewDeferred returns a Log for one goroutine that only keeps what it is told, for PassTo.
func NewDeferred() *Log {
	l := &Log{isDeferred: true}
	l.suppressing.Store(true)
	return l
}

func (l *Log) enqueue(report func(*Log, Location, error), location Location, err error) {
	l.calls = append(l.calls, deferredCall{report: report, location: location, err: err})
	l.suppressing.Store(report != nil) // Only the first Release after a problem can matter.
}

// HasProblems reports whether a deferred Log has kept any.
func (l *Log) HasProblems() bool {
	return slices.ContainsFunc(l.calls, func(c deferredCall) bool { return c.report != nil })
}

// ReplayTo tells another Log all that a deferred one has kept, and empties that.
func (l *Log) ReplayTo(other *Log) {
	for _, c := range l.calls {
		if c.report == nil {
			other.GoodRecord()
		} else {
			c.report(other, c.location, c.err)
		}
	}
	other.HasFindings = other.HasFindings || l.HasFindings
	l.HasFindings = false
	clear(l.calls)
	l.calls = l.calls[:0]
	l.suppressing.Store(true)
}
