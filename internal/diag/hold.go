package diag

import "fmt"

// A file in the wrong form has an error on every line. So while an input has given
// no good record, only its first error is printed, and the others are held back.

const (
	// fewErrors is how many are still printed one by one if no good record comes.
	fewErrors = 50
	// mostHeld bounds the memory for them.
	mostHeld = 10_000
)

// heldErrors are those since Hold.
type heldErrors struct {
	lines []string
	count int // the first, which was printed, included
}

// Hold holds back the errors after the next one, until Release or EndHold.
func (l *Log) Hold() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.held = heldErrors{}
	l.holding.Store(true)
}

// Release says that a record was good, so the input is in the right form.
func (l *Log) Release() {
	switch {
	case !l.holding.Load():
	case l.isDeferred:
		l.keep(nil, Place{}, nil)
	default:
		l.mu.Lock()
		defer l.mu.Unlock()
		l.release()
	}
}

func (l *Log) release() {
	l.holding.Store(false)
	for _, line := range l.held.lines {
		l.print(line)
	}
	if unshown := l.held.count - 1 - len(l.held.lines); unshown > 0 {
		l.print(Count(unshown, "more bad record") + " before the first good one")
	}
	l.held = heldErrors{}
}

// EndHold ends an input. If it had many records and all were bad, it is refused
// once, by the name that form gives it, if any.
func (l *Log) EndHold(place Place, form func() string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.held.count == 0 {
		l.release()
		return
	}
	name := form()
	switch {
	case name != "":
		l.print(place.String() + ": this is " + name + ", which this command does not read")
	case l.held.count > fewErrors:
		l.print(fmt.Sprintf("%s: all %s are bad; is it in a form that this command reads?",
			place, Count(l.held.count, "record")))
	default:
		l.release()
	}
	l.held = heldErrors{}
	l.holding.Store(false)
}

// printError prints the line of an error, or holds it back.
func (l *Log) printError(line string) {
	if l.holding.Load() {
		l.held.count++
	}
	if l.held.count <= 1 {
		l.print(line)
	} else if len(l.held.lines) < mostHeld {
		l.held.lines = append(l.held.lines, line)
	}
}
