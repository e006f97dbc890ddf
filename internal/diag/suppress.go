package diag

import "fmt"

// A file in the wrong form has an error on every line. So while an input has given
// no good record, only its first error is printed, and the others are held back.

const (
	// maxListedErrors is how many are still printed one by one if no good record comes.
	maxListedErrors = 50
	// maxSuppressed bounds the memory for them.
	maxSuppressed = 10_000
)

// suppressedErrors are those since Hold.
type suppressedErrors struct {
	lines []string
	count int // the first, which was printed, included
}

// BeginInput holds back the errors after the next one, until Release or EndHold.
func (l *Log) BeginInput() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.suppressed = suppressedErrors{}
	l.suppressing.Store(true)
}

// GoodRecord says that a record was good, so the input is in the right form.
func (l *Log) GoodRecord() {
	switch {
	case !l.suppressing.Load():
	case l.isDeferred:
		l.enqueue(nil, Location{}, nil)
	default:
		l.mu.Lock()
		defer l.mu.Unlock()
		l.flushSuppressed()
	}
}

func (l *Log) flushSuppressed() {
	l.suppressing.Store(false)
	for _, line := range l.suppressed.lines {
		l.print(line)
	}
	if unshown := l.suppressed.count - 1 - len(l.suppressed.lines); unshown > 0 {
		l.print(Plural(unshown, "more bad record") + " before the first good one")
	}
	l.suppressed = suppressedErrors{}
}

// EndInput ends an input. If it had many records and all were bad, it is refused
// once, by the name that form gives it, if any.
func (l *Log) EndInput(location Location, fileType func() string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.suppressed.count == 0 {
		l.flushSuppressed()
		return
	}
	name := fileType()
	switch {
	case name != "":
		l.print(location.String() + ": this is " + name + ", which this command does not read")
	case l.suppressed.count > maxListedErrors:
		l.print(fmt.Sprintf("%s: all %s are bad; is it in a form that this command reads?",
			location, Plural(l.suppressed.count, "record")))
	default:
		l.flushSuppressed()
	}
	l.suppressed = suppressedErrors{}
	l.suppressing.Store(false)
}

// printError prints the line of an error, or holds it back.
func (l *Log) printError(line string) {
	if l.suppressing.Load() {
		l.suppressed.count++
	}
	if l.suppressed.count <= 1 {
		l.print(line)
	} else if len(l.suppressed.lines) < maxSuppressed {
		l.suppressed.lines = append(l.suppressed.lines, line)
	}
}
