package diag

import "fmt"

// A file in the wrong format has an error on every line. To avoid a flood of
// messages, only the first error is printed until the input yields a good
// record. The others are suppressed until then.

const (
	// maxListedErrors is how many errors are still listed if no record is good.
	maxListedErrors = 50
	// maxSuppressed bounds the memory for suppressed errors.
	maxSuppressed = 10_000
)

// suppressedErrors are the errors since BeginInput.
type suppressedErrors struct {
	lines []string
	count int // including the first, which was printed
}

// BeginInput suppresses all errors but the first, until GoodRecord or EndInput.
func (l *Log) BeginInput() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.suppressed = suppressedErrors{}
	l.suppressing.Store(true)
}

// GoodRecord notes a valid record. The input is then known to be in the right
// format, so the suppressed errors are printed.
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
		l.print(ErrorLevel, line)
	}
	if unshown := l.suppressed.count - 1 - len(l.suppressed.lines); unshown > 0 {
		l.print(ErrorLevel, Plural(unshown, "more bad record")+" before the first good one")
	}
	l.suppressed = suppressedErrors{}
}

// EndInput ends suppression. If no record was good, it prints one summary line,
// which names the file's type if fileType recognises it.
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
		l.print(ErrorLevel, location.String()+": this is "+name+", which this command does not read")
	case l.suppressed.count > maxListedErrors:
		l.print(ErrorLevel, fmt.Sprintf("%s: all %s are invalid; check that this command reads the file's format",
			location, Plural(l.suppressed.count, "record")))
	default:
		l.flushSuppressed()
	}
	l.suppressed = suppressedErrors{}
	l.suppressing.Store(false)
}

// printError prints an error, unless it is suppressed.
func (l *Log) printError(line string) {
	if l.suppressing.Load() {
		l.suppressed.count++
	}
	if l.suppressed.count <= 1 {
		l.print(ErrorLevel, line)
	} else if len(l.suppressed.lines) < maxSuppressed {
		l.suppressed.lines = append(l.suppressed.lines, line)
	}
}
