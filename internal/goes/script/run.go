package script

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"avtool/internal/diag"
)

// These limits stop a runaway script. They apply to the message's length plus
// 100 characters.
const (
	stepsPerCharacter   = 100
	samplesPerCharacter = 4
)

// errEnd signals that a script has reached the end of its data, which is
// normal.
var errEnd = errors.New("end of data")

// jump is returned as an error to unwind all groups and continue at the
// statement with this index.
type jump int

func (jump) Error() string { return "jump" }

// operator is one step of a script. Its run method returns nil, a jump, errEnd,
// or the error that fails the message.
type operator interface {
	run(m *interpreter) error
}

// interpreter holds the state of one run of a script.
type interpreter struct {
	Message
	*Result
	script *Script

	at    int
	steps int
	// err fails the message at the next step.
	err error

	// sent is the message's time, after any truncation by the T operator.
	sent            time.Time
	isSentTruncated bool
	hasHeaderDate   bool // an MHD field has been read
	clock           clock

	intervals    map[int]time.Duration
	replacements map[string]string
	hasShortRow  bool // csv() found fewer columns than it has sensors
	// wordsAreValues makes an unknown word in a CSV layout a missing value.
	wordsAreValues bool
	visited        map[[2]int]bool // statement and position pairs, for loop detection
}

// Run runs the script on a message. It overwrites result, reusing its memory.
func (s *Script) Run(message Message, result *Result) error {
	m := s.start(message, result)
	if err := m.runStatements(); err != nil {
		return err
	}
	if s.fields != nil {
		m.checkValueCount()
	}
	m.dropAfterMergedSample()
	m.markShifted()
	return nil
}

func (s *Script) start(message Message, result *Result) *interpreter {
	result.Samples, result.Warnings, result.Notes = result.Samples[:0], nil, nil
	result.interpreter = interpreter{
		Message: message, Result: result, script: s, sent: message.Time,
		clock: clock{zone: message.Zone, adjustment: message.Adjustment},
	}
	return &result.interpreter
}

func (m *interpreter) runStatements() error {
	statements := m.script.statements
	for next := 0; ; {
		err := m.runAll(statements[next].steps)
		if err == nil || errors.Is(err, errEnd) {
			return nil
		}
		to, jumps := errors.AsType[jump](err)
		isRepeat := m.visited[[2]int{int(to), m.at}]
		switch {
		case !jumps:
			return diag.InField(statements[next].label, err)
		case isRepeat && m.isAtEnd():
			return nil
		case isRepeat:
			return diag.Errorf(statements[to].label, "the script loops forever at character %d", m.at)
		case m.visited == nil:
			m.visited = map[[2]int]bool{}
		}
		m.visited[[2]int{int(to), m.at}] = true
		next = int(to)
	}
}

func (m *interpreter) runAll(steps []operator) error {
	m.steps++
	for i := 0; ; i++ {
		room := len(m.Data) + 100
		produced := len(m.Samples) + len(m.Notes) + len(m.Warnings)
		if m.steps > stepsPerCharacter*room || produced > samplesPerCharacter*room {
			return diag.Errorf("", "the script takes too many steps, or produces too many readings, for a message of %s",
				diag.Plural(len(m.Data), "character"))
		}
		if i == len(steps) || m.err != nil {
			return m.err
		}
		m.steps++
		if err := steps[i].run(m); err != nil {
			return err
		}
	}
}

func (m *interpreter) isAtEnd() bool { return m.at >= len(m.Data) }

func (m *interpreter) rest() string { return m.Data[m.at:] }

// hasUnreadData reports whether anything but white space follows the position.
func (m *interpreter) hasUnreadData() bool { return strings.TrimLeft(m.rest(), whiteSpace) != "" }

// moveTo sets the position. It returns errEnd for a position past the end of
// the data.
func (m *interpreter) moveTo(at int) error {
	m.at = max(0, min(len(m.Data), at))
	if at > len(m.Data) {
		return errEnd
	}
	return nil
}

// fail jumps to the statement labelled ERROR if there is one. Otherwise it
// fails the message.
func (m *interpreter) fail(format string, args ...any) error {
	if to, ok := m.script.labels["error"]; ok {
		return jump(to)
	}
	return diag.Errorf("", format, args...)
}

func (m *interpreter) warn(format string, args ...any) {
	m.Warnings = append(m.Warnings, diag.Errorf("", format, args...))
}

// note explains the characters from the given position to the current one.
func (m *interpreter) note(from int, field, format string, args ...any) {
	if m.Explain {
		m.Notes = append(m.Notes, Note{From: from, To: m.at, Field: field, Meaning: fmt.Sprintf(format, args...)})
	}
}

func (m *interpreter) setInterval(sensor int, interval time.Duration) {
	if m.intervals == nil {
		m.intervals = map[int]time.Duration{}
	}
	m.intervals[sensor] = interval
}

// add gives a sample the current time and interval, and adds it to the result.
func (m *interpreter) add(s Sample) {
	s.Time = m.sent
	if m.clock.isSet() {
		s.HasClock = true
		s.Time = m.readClock()
		s.ClockVersion = m.clock.version
	}
	if m.intervals != nil {
		s.Interval.V, s.Interval.OK = m.intervals[s.Sensor]
	}
	m.Samples = append(m.Samples, s)
}
