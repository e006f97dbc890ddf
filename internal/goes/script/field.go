package script

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
)

// fieldKind is what an F operator does with its characters.
type fieldKind uint8

const (
	sensorField fieldKind = iota
	labelField
	timeField
	ignoredField
)

// field is the operator F(type,data,length,sensor).
type field struct {
	kind       fieldKind
	dataType   *dataType
	literal    opt.Value[string] // read in place of the message's characters
	length     int
	delimiters string
	sensor     int

	// These fields belong to the kind timeField.
	timeType   *timeType
	dateFormat dateFormat
	isEvent    bool // a T field that also gives its sensor the value 1
}

func (f *field) run(m *interpreter) error {
	if f.addPlainSample(m) {
		return nil
	}
	s := Sample{Sensor: f.sensor, From: m.at}
	text, isTruncated := f.literal.V, false
	if !f.literal.OK {
		if m.isAtEnd() {
			return f.handleEndOfData(m)
		}
		text, isTruncated = f.cut(m)
	}
	s.To = m.at
	word := text
	if f.dataType.family != byteFamily {
		word = strings.Trim(text, whiteSpace)
	}
	// As in OpenDCS, a field of spaces is skipped. An empty one between delimiters is a missing value.
	isEmptyCell := text == "" && !f.literal.OK && f.length > 0 && f.endsAt(m.rest(), 0)
	emptyIsMissing := f.kind == sensorField && (f.dataType.mayBeEmpty || isEmptyCell)
	isBlank := word == "" && !emptyIsMissing
	switch {
	case isBlank, f.kind == ignoredField:
		return nil
	case f.kind == labelField:
		return m.jumpToLabel(s.From, word)
	case f.kind == timeField && isTruncated:
		return errEnd
	case f.kind == timeField:
		return f.setTime(m, s.From, word)
	case isTruncated:
		s.Quality = Truncated
	default:
		f.readSample(m, &s, text, word)
	}
	m.add(s)
	return nil
}

// addPlainSample is a fast path for an undamaged pseudo-binary value, which is
// what most fields are. It reports whether it applied.
func (f *field) addPlainSample(m *interpreter) bool {
	end := m.at + f.length
	isPlain := f.kind == sensorField && f.dataType.family == pseudoBinaryFamily && f.delimiters == ""
	isInMessage := !f.literal.OK && f.length > 0 && end <= len(m.Data)
	if !isPlain || !isInMessage || m.script.missing != nil || !goes.IsPseudoBinary(m.Data[m.at:end]) {
		return false
	}
	s := Sample{Sensor: f.sensor, From: m.at, To: end}
	s.Value, s.Quality = f.dataType.decode(m.Data[m.at:end])
	m.at = end
	m.add(s)
	return true
}

// readSample decodes a sensor's value. The word is the text without padding.
func (f *field) readSample(m *interpreter, s *Sample, text, word string) {
	isShort := len(text) < f.length && f.delimiters == ""
	switch family := f.dataType.family; {
	case family == byteFamily:
		s.Value, s.Quality = f.dataType.read(text)
	case word == "", isMissing(word), slices.Contains(m.script.missing, word):
		s.Quality = Missing
	case family == textFamily:
		s.Value, s.Quality = f.dataType.read(m.replace(s.From, word))
		if f.dataType == stringType && s.Quality == Damaged && !strings.Contains(word, parityError) {
			s.Quality, s.IsText = Missing, true
		}
	case isShort && strings.Trim(text, "/") != "":
		s.Quality = Damaged
	default:
		s.Value, s.Quality = f.dataType.read(text)
	}
}

// cut consumes the field's characters, and reports whether the data ended
// within the field.
func (f *field) cut(m *interpreter) (text string, isTruncated bool) {
	rest := m.rest()
	size := min(f.length, len(rest))
	if f.dataType.family == byteFamily {
		m.at += size
		return string(m.Bytes[m.at-size : m.at]), size < f.length
	}
	for i := range size {
		if rest[i] == '\n' || rest[i] == '\r' || f.endsAt(rest, i) {
			size = i
			break
		}
	}
	m.at += size
	text = rest[:size]
	switch isOpen := size < f.length && m.isAtEnd(); {
	case f.dataType.family == pseudoBinaryFamily:
		// A capture may add a trailing space, which is not data.
		return text, len(strings.TrimRight(rest, whiteSpace)) < f.length
	case !isOpen || strings.TrimRight(text, whiteSpace) != text:
		return text, false
	}
	return text, f.delimiters == "" || m.IsTruncated
}

// endsAt reports whether the character at the given offset is a delimiter.
func (f *field) endsAt(text string, at int) bool {
	c := text[at]
	isSign := c == '+' || c == '-'
	switch {
	case f.delimiters == "":
		return false
	case at == 0:
		// Otherwise the first character may be padding or a sign, and belongs to the field.
		endsEmptyField := strings.IndexByte(",;|", c) >= 0 || (f.dataType.mayBeEmpty && !isSign && c != '!')
		return endsEmptyField && f.dataType.family == textFamily && strings.IndexByte(f.delimiters, c) >= 0
	case isSign:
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

func (m *interpreter) jumpToLabel(from int, label string) error {
	to, ok := m.script.labels[strings.ToLower(label)]
	if !ok {
		return m.fail("the script has no statement labelled %s", diag.Quote(label))
	}
	m.note(from, "label", "continue at the statement %s", m.script.statements[to].label)
	return jump(to)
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

// replaceValue is the operator replaceValueWith, which substitutes a number for
// a word, such as 0.001 for the T of a trace of rain.
type replaceValue struct{ word, number string }

func (r replaceValue) run(m *interpreter) error {
	if m.replacements == nil {
		m.replacements = map[string]string{}
	}
	m.replacements[r.word] = r.number
	return nil
}

// replace returns the substitute for the word that was just read, or the word
// itself.
func (m *interpreter) replace(from int, word string) string {
	number, ok := m.replacements[word]
	if !ok {
		return word
	}
	m.note(from, "replaceValueWith", "read as %s", number)
	return number
}
