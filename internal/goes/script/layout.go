package script

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

// This file runs CSV layouts. Unlike a DECODES script, a layout states how many
// values a message has, so each message is checked against that number.

// Field is a row of a CSV layout: it skips some characters, then reads some
// values of one sensor.
type Field struct {
	Skip, Count, Sensor int
	Encoding            goes.Encoding // NoValues means the next ASCII number
	Width               int
}

// FromFields returns the script that is equivalent to a CSV layout.
func FromFields(fields []Field) *Script {
	var steps []operator
	for _, f := range fields {
		var read operator = nextNumber{sensor: f.Sensor}
		if f.Encoding != goes.NoValues {
			read = &field{kind: sensorField, dataType: pseudoBinaryType(f.Encoding), length: f.Width, sensor: f.Sensor}
		}
		if f.Skip > 0 {
			steps = append(steps, move(f.Skip))
		}
		steps = append(steps, group{count: f.Count, steps: []operator{read}})
	}
	return &Script{statements: []statement{{steps: steps}}, fields: fields}
}

// nextNumber skips to the next ASCII value and reads it.
type nextNumber struct{ sensor int }

func (n nextNumber) run(m *interpreter) error {
	s, ok := m.nextValue()
	if !ok {
		return errEnd
	}
	s.Sensor = n.sensor
	m.add(s)
	return nil
}

func (m *interpreter) nextValue() (s Sample, ok bool) {
	for ; !m.isAtEnd(); m.at++ {
		size := noValueSize(m.Data, m.at)
		if size == 0 && m.wordsAreValues {
			size = wordSize(m.Data, m.at)
		}
		if isEmptyCell := strings.HasPrefix(m.rest(), ",,"); size > 0 || isEmptyCell {
			s = Sample{From: m.at, To: m.at + size, Quality: Missing}
			m.at += max(1, size)
			return s, true
		}
		if startsValue(m.Data, m.at) {
			s = sampleOf(m.Data, m.at, m.at+valueSize(m.rest()))
			m.at = s.To
			if m.isAtEnd() && m.IsTruncated {
				s.Quality = Truncated
			}
			return s, true
		}
	}
	return Sample{}, false
}

// wordSize returns the length of the word that starts at the given offset, or 0
// if none does. A word is text between separators that contains no value.
func wordSize(data string, at int) int {
	if at > 0 && strings.IndexByte(valueSeparators, data[at-1]) < 0 {
		return 0
	}
	end := at
	for ; end < len(data) && strings.IndexByte(valueSeparators, data[end]) < 0; end++ {
		if startsValue(data, end) {
			return 0
		}
	}
	return end - at
}

// checkValueCount compares the number of values in the message with the
// layout's. If they differ, it tries words as placeholders. If they still
// differ, it warns and marks the samples whose sensor is uncertain.
func (m *interpreter) checkValueCount() {
	expected := 0
	for _, f := range m.script.fields {
		expected += f.Count
	}
	found := m.countMessageValues()
	if found == expected || found == 0 {
		return
	}
	if found < expected && !m.IsTruncated && m.tryWordsAsValues(expected) {
		return
	}
	counts := "the layout has " + diag.Plural(expected, "value")
	switch {
	case found > expected:
		m.markIfSeveralSensors()
		m.warn("%s, but the message has %d; to ignore the rest, end the layout with a row that only skips", counts, found)
	case m.IsTruncated:
		// The capture has already reported the loss.
	default:
		m.markUncertain(expected - found)
		if !m.hasTruncatedSample() {
			m.warn("%s, but the message has %d", counts, found)
		}
	}
}

// countMessageValues returns the number of complete values that were read, plus
// those that follow the layout's last field.
func (m *interpreter) countMessageValues() int {
	count := len(m.Samples)
	if count > 0 && m.Samples[count-1].Quality == Truncated {
		return count - 1
	}
	if !m.hasUnreadData() {
		return count
	}
	var last Field
	for _, f := range m.script.fields {
		if f.Count > 0 {
			last = f
		}
	}
	if last.Encoding != goes.NoValues {
		// One or two more characters are usually a battery voltage.
		return count + len(strings.Trim(m.rest(), whiteSpace))/goes.DefaultWidth
	}
	defer func(at int) { m.at = at }(m.at)
	for _, ok := m.nextValue(); ok; _, ok = m.nextValue() {
		count++
	}
	return count
}

// tryWordsAsValues reads the message again with each word as a missing value.
// It keeps that result if it fills the layout exactly.
func (m *interpreter) tryWordsAsValues(expected int) bool {
	retry := m.script.start(m.Message, &Result{})
	retry.wordsAreValues = true
	if retry.runStatements() != nil || retry.countMessageValues() != expected {
		return false
	}
	m.Samples = append(m.Samples[:0], retry.Samples...)
	m.at = retry.at
	return true
}

// markIfSeveralSensors marks all samples of a message that has too many values,
// because the extra values could be anywhere.
func (m *interpreter) markIfSeveralSensors() {
	if !slices.ContainsFunc(m.Samples, func(s Sample) bool { return s.Sensor != m.Samples[0].Sensor }) {
		return
	}
	for i := range m.Samples {
		m.Samples[i].Quality = Damaged
	}
}

// markUncertain marks the samples of a message that lacks some values. A sample
// may belong up to that many places later in the layout, so its sensor is
// certain only if all those places have the same one.
func (m *interpreter) markUncertain(lacking int) {
	fields := slices.DeleteFunc(slices.Clone(m.script.fields), func(f Field) bool { return f.Count == 0 })
	start, end := 0, 0 // the places of one sensor's consecutive values
	for i, f := range fields {
		end += f.Count
		if i+1 < len(fields) && fields[i+1].Sensor == f.Sensor {
			continue
		}
		for place := max(start, end-lacking); place < min(end, len(m.Samples)); place++ {
			m.Samples[place].Quality = max(Damaged, m.Samples[place].Quality)
		}
		start = end
	}
}
