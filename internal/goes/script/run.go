package script

import (
	"errors"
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

	at              int
	steps           int
	isTimeTruncated bool // T has already truncated the message's time
	clock           time.Time
	clockVersion    int
	intervals       map[int]time.Duration
	missing         []string
	visited         map[[2]int]bool // statement and position pairs, for loop detection
}

// Run runs the script on a message. It overwrites result, reusing its memory.
func (s *Script) Run(message Message, result *Result) error {
	*result = Result{Samples: result.Samples[:0], Time: message.Time}
	m := &interpreter{Message: message, Result: result, script: s}
	for next := 0; ; {
		err := m.runAll(s.statements[next].steps)
		to, jumps := errors.AsType[jump](err)
		switch {
		case err == nil, errors.Is(err, errEnd):
			m.dropShifted()
			return nil
		case !jumps:
			return diag.InField(s.statements[next].label, err)
		case m.visited[[2]int{int(to), m.at}] && m.isAtEnd():
			m.dropShifted()
			return nil
		case m.visited[[2]int{int(to), m.at}]:
			return diag.Errorf(s.statements[to].label,
				"the script loops forever at character %d", m.at)
		case m.visited == nil:
			m.visited = map[[2]int]bool{}
		}
		m.visited[[2]int{int(to), m.at}] = true
		next = int(to)
	}
}

func (m *interpreter) runAll(steps []operator) error {
	room := len(m.Data) + 100
	m.steps += 1 + len(steps)
	if m.steps > stepsPerCharacter*room || len(m.Samples) > samplesPerCharacter*room {
		return diag.Errorf("", "the script takes too many steps, or produces too many readings, for a message of %s",
			diag.Plural(len(m.Data), "character"))
	}
	for _, step := range steps {
		if err := step.run(m); err != nil {
			return err
		}
	}
	return nil
}

func (m *interpreter) isAtEnd() bool { return m.at >= len(m.Data) }

func (m *interpreter) rest() string { return m.Data[m.at:] }

// moveTo sets the position. It returns errEnd at the end of the data.
func (m *interpreter) moveTo(at int) error {
	m.at = max(0, min(len(m.Data), at))
	if m.isAtEnd() {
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

// setClock sets the clock to the given minutes before the message's time,
// rounded down to a whole minute.
func (m *interpreter) setClock(minutes int) {
	m.clock = m.Message.Time.Truncate(time.Minute).Add(-time.Duration(minutes) * time.Minute)
	m.clockVersion++
}

func (m *interpreter) setInterval(sensor, minutes int) {
	if m.intervals == nil {
		m.intervals = map[int]time.Duration{}
	}
	m.intervals[sensor] = time.Duration(minutes) * time.Minute
}

func (m *interpreter) add(s Sample) {
	s.Clock = m.clock
	s.ClockVersion = m.clockVersion
	s.Interval.V, s.Interval.OK = m.intervals[s.Sensor]
	m.Samples = append(m.Samples, s)
}

// dropShifted drops the samples that follow one in which a parity error may
// have replaced a separator.
func (m *interpreter) dropShifted() {
	last := findMergedSample(m.Samples)
	if last < 0 || len(m.Warnings) > 0 {
		return
	}
	if s := m.Samples[last]; strings.Contains(m.Data[s.From:s.To], parityError) {
		m.Warnings = append(m.Warnings, errUncertainTimes(m.Data, s))
		m.Samples = m.Samples[:last+1]
	}
}
