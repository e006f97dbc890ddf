package diag

import "slices"

// deferredCall is a call that a deferred Log has queued.
type deferredCall struct {
	// report is nil for GoodRecord.
	report   func(*Log, Location, error)
	location Location
	err      error
}

// NewDeferred returns a Log that only queues its calls, for ReplayTo. It is for
// one goroutine, whose messages must appear in order with those of others.
func NewDeferred() *Log {
	l := &Log{isDeferred: true}
	l.suppressing.Store(true)
	return l
}

func (l *Log) enqueue(report func(*Log, Location, error), location Location, err error) {
	l.calls = append(l.calls, deferredCall{report: report, location: location, err: err})
	l.suppressing.Store(report != nil) // Only the first good record after a problem needs queueing.
}

// HasProblems reports whether a deferred Log has queued a warning or an error.
func (l *Log) HasProblems() bool {
	return slices.ContainsFunc(l.calls, func(c deferredCall) bool { return c.report != nil })
}

// ReplayTo makes the queued calls on another Log, and empties the queue.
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
