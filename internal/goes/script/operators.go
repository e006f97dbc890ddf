package script

import (
	"strings"
	"time"
)

// move is the operator nX, which skips characters.
type move int

func (n move) run(m *interpreter) error { return m.moveTo(m.at + int(n)) }

// column is the operator nP, which moves to a position in the line.
type column int

func (n column) run(m *interpreter) error {
	start := m.lineStart(m.at)
	line, _, _ := strings.Cut(m.Data[start:], "\n")
	return m.moveTo(start + min(int(n)-1, len(line)))
}

func (m *interpreter) lineStart(at int) int { return strings.LastIndexByte(m.Data[:at], '\n') + 1 }

// lines is the operator n/, which skips lines. A negative count is n\, which
// moves back.
type lines int

func (n lines) run(m *interpreter) error {
	for ; n > 0; n-- {
		end := strings.IndexByte(m.rest(), '\n')
		if end < 0 {
			return errEnd
		}
		m.at += end + 1
	}
	for ; n < 0 && m.at > 0; n++ {
		m.at = m.lineStart(max(0, m.lineStart(m.at)-1))
	}
	return m.moveTo(m.at)
}

// skipWhitespace is the operator W.
type skipWhitespace struct{}

func (skipWhitespace) run(m *interpreter) error {
	return m.moveTo(len(m.Data) - len(strings.TrimLeft(m.rest(), whiteSpace)))
}

const whiteSpace = " \t\r\n"

// group is the operator n(...), which repeats its steps.
type group struct {
	count int
	steps []operator
}

func (g group) run(m *interpreter) error {
	for range g.count {
		if err := m.runAll(g.steps); err != nil {
			return err
		}
	}
	return nil
}

// goTo is the operator >label.
type goTo jump

func (to goTo) run(*interpreter) error { return jump(to) }

// scan is the operator S. With zero positions it is the check operator, C.
type scan struct {
	positions int
	matches   func(rest string) bool
	otherwise jump
}

func (s scan) run(m *interpreter) error {
	for range max(1, s.positions) {
		switch {
		case m.isAtEnd():
			return s.otherwise
		case s.matches(m.rest()):
			return nil
		case s.positions == 0, m.Data[m.at] == '\n' && !m.ScanPastEOL:
			return s.otherwise
		}
		m.at++
		m.steps++
	}
	return s.otherwise
}

// truncateTime is the operator T. As in OpenDCS, only the first T truncates the
// message's time.
type truncateTime time.Duration

func (step truncateTime) run(m *interpreter) error {
	if !m.isSentTruncated {
		m.sent = m.sent.Truncate(time.Duration(step))
		m.isSentTruncated = true
	}
	now := m.sent
	if m.clock.isSet() {
		now = m.readClock().Truncate(time.Duration(step))
		m.clock.setAbsolute(now)
	}
	if m.Explain {
		m.note(m.at, "truncation", "the time is %s", now.Format(time.RFC3339))
	}
	return nil
}
