package script

import (
	"math"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
)

// fieldKind is the type argument of an F operator.
type fieldKind uint8

const (
	sensorField fieldKind = iota
	labelField
	offsetField
	intervalField
	backwardIntervalField
	ignoredField
)

// field is the operator F(type,data,length,sensor).
type field struct {
	kind       fieldKind
	encoding   goes.Encoding // NoValues for ASCII
	literal    opt.Value[string]
	length     int
	delimiters string
	sensor     int
}

// cut consumes the field's characters, and reports whether the data ended
// within the field.
func (f *field) cut(m *interpreter) (text string, isTruncated bool) {
	rest := m.rest()
	size := 0
	for size < min(f.length, len(rest)) && rest[size] != '\n' && !f.endsAt(rest, size) {
		size++
	}
	m.at += size
	text = rest[:size]
	switch isOpen := size < f.length && m.isAtEnd(); {
	case f.encoding != goes.NoValues:
		// A capture may add a trailing space, which is not data.
		return text, len(strings.TrimRight(rest, whiteSpace)) < f.length
	case !isOpen || strings.TrimRight(text, whiteSpace) != text:
		return text, false
	}
	return text, f.delimiters == "" || m.IsTruncated
}

func (f *field) endsAt(text string, at int) bool {
	c := text[at]
	switch {
	case at == 0, f.delimiters == "":
		return false
	case c == '+' || c == '-':
		isInExponent := text[at-1]|0x20 == 'e' && f.kind == sensorField
		isInMissing := c == '-' && strings.HasPrefix(text, "---") && text[at-1] == '-'
		return strings.ContainsAny(f.delimiters, "+-") && !isInExponent && !isInMissing
	case c == goes.ParityErrorChar && f.delimiters == "!":
		return false // The corrupted character may have been a digit.
	case strings.Contains(f.delimiters, "!") && strings.IndexByte(numberCharacters+"eE", c) < 0:
		isNoPlaceholder := c != '/' && c != '?'
		return c != text[0] || isNoPlaceholder
	}
	return c != '!' && strings.IndexByte(f.delimiters, c) >= 0
}

func (f *field) run(m *interpreter) error {
	s := Sample{Sensor: f.sensor, From: m.at}
	text, isTruncated := f.literal.V, false
	if !f.literal.OK {
		if m.isAtEnd() {
			return f.handleEndOfData(m)
		}
		text, isTruncated = f.cut(m)
	}
	s.To = m.at
	word := strings.Trim(text, whiteSpace)
	switch {
	case word == "" || f.kind == ignoredField:
		return nil
	case f.kind == labelField:
		if to, ok := m.script.labels[strings.ToLower(word)]; ok {
			return jump(to)
		}
		return m.fail("the script has no statement labelled %s", diag.Quote(word))
	case isTruncated:
		s.Quality = Truncated
	case isMissing(word) || slices.Contains(m.missing, word):
		s.Quality = Missing
	default:
		s.Value, s.Quality = f.read(text)
	}
	if f.kind == sensorField {
		m.add(s)
		return nil
	}
	return f.setTime(m, s, word)
}

func (f *field) read(text string) (float64, Quality) {
	isShort := len(text) < f.length && f.delimiters == ""
	switch {
	case f.encoding == goes.NoValues:
		return readASCII(text)
	case strings.Trim(text, "/") == "":
		return 0, Missing
	case !goes.IsPseudoBinary(text) || isShort:
		return 0, Damaged
	}
	if v := f.encoding.Decode(text); v.OK {
		return v.V, 0
	}
	return 0, Missing // an FP2 code for NaN or overflow
}

func (f *field) setTime(m *interpreter, s Sample, word string) error {
	const maxMinutes = 366 * 24 * 60
	minutes := int(s.Value)
	switch {
	case s.Quality == Truncated:
		return errEnd
	case s.Quality != 0 || math.Abs(s.Value) > maxMinutes || float64(minutes) != s.Value:
		return m.fail("%s at character %d is not a valid number of minutes", diag.Quote(word), s.From)
	case f.kind == offsetField:
		m.setClock(minutes)
	case f.kind == backwardIntervalField && m.Ascending:
		m.setInterval(f.sensor, -minutes)
	default:
		m.setInterval(f.sensor, minutes)
	}
	return nil
}

// handleEndOfData ends the script. If the message is truncated, it adds a
// Truncated sample for the first lost value.
func (f *field) handleEndOfData(m *interpreter) error {
	isReported := len(m.Samples) > 0 && m.Samples[len(m.Samples)-1].Quality == Truncated
	if m.IsTruncated && f.kind == sensorField && !isReported {
		m.add(Sample{Sensor: f.sensor, From: m.at, To: m.at, Quality: Truncated})
	}
	return errEnd
}
