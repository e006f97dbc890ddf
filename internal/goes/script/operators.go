package script

import (
	"slices"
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

// truncateTime is the operator T.
type truncateTime time.Duration

func (step truncateTime) run(m *interpreter) error {
	if !m.isTimeTruncated {
		m.Result.Time = m.Result.Time.Truncate(time.Duration(step))
		m.isTimeTruncated = true
	}
	if !m.clock.IsZero() {
		m.clock = m.clock.Truncate(time.Duration(step))
	}
	return nil
}

// setMissing is the operator that adds markers for a missing value.
type setMissing []string

func (words setMissing) run(m *interpreter) error {
	for _, word := range words {
		if !slices.Contains(m.missing, word) {
			m.missing = append(m.missing, word)
		}
	}
	return nil
}

// selfDescribed is the operator AsciiSelfDesc. It maps lower-case labels to
// sensor numbers.
type selfDescribed map[string]int

func (sensors selfDescribed) run(m *interpreter) error {
	blocks, warnings := Blocks(m.rest(), m.IsTruncated)
	m.Warnings = append(m.Warnings, warnings...)
	for _, block := range blocks {
		sensor, ok := sensors[strings.ToLower(block.Label)]
		if !ok {
			continue
		}
		m.setClock(block.AgeMin)
		m.setInterval(sensor, block.IntervalMin)
		for _, s := range block.Samples {
			s.Sensor = sensor
			s.From += m.at
			s.To += m.at
			if slices.Contains(m.missing, m.Data[s.From:s.To]) {
				s.Quality = Missing
			}
			m.add(s)
		}
	}
	return errEnd
}

// nextNumber skips to the next ASCII value and reads it. Only CSV layouts use
// it.
type nextNumber struct{ sensor int }

func (n nextNumber) run(m *interpreter) error {
	for ; !m.isAtEnd(); m.at++ {
		size := noValueSize(m.Data, m.at)
		isEmptyCell := strings.HasPrefix(m.rest(), ",,")
		if size > 0 || isEmptyCell {
			m.add(Sample{Sensor: n.sensor, From: m.at, To: m.at + size, Quality: Missing})
			m.at += max(1, size)
			return nil
		}
		if startsValue(m.Data, m.at) {
			n.read(m)
			return nil
		}
	}
	return errEnd
}

func (n nextNumber) read(m *interpreter) {
	end := m.at + valueSize(m.rest())
	s := Sample{Sensor: n.sensor, From: m.at, To: end}
	s.Value, s.Quality = readASCII(m.Data[m.at:end])
	if end == len(m.Data) && m.IsTruncated {
		s.Quality = Truncated
	}
	m.add(s)
	m.at = end
}
