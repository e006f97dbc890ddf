package script

import (
	"cmp"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

// This file parses the arguments of operators.

var escapes = strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`, `\'`, "'", `\"`,
	`"`)

func unquote(text string) (inner string, isQuoted bool) {
	isQuoted = len(text) >= 2 && strings.IndexByte(`'"`, text[0]) >= 0 &&
		text[len(text)-1] == text[0]
	if isQuoted {
		text = text[1 : len(text)-1]
	}
	return escapes.Replace(text), isQuoted
}

// predicate returns the test that a C or S operator applies.
func (p *parser) predicate(what string) func(rest string) bool {
	if text, isQuoted := unquote(what); isQuoted {
		return func(rest string) bool { return strings.HasPrefix(rest, text) }
	}
	if text, ok := parseHexCharacter(what); ok {
		return func(rest string) bool { return strings.HasPrefix(rest, text) }
	}
	switch what = strings.ToUpper(what); what {
	case "S":
		return func(rest string) bool { return strings.IndexByte("+-"+parityError, rest[0]) >= 0 }
	case "A":
		return func(rest string) bool { return isLetter(rest[0]) }
	}
	count := strings.TrimRight(what, "NP")
	if len(what) != len(count)+1 {
		p.fail("%s is not 'text', S, N, A, P, or X with two hexadecimal digits", diag.Quote(what))
	}
	size := p.number(cmp.Or(count, "1"), 1)
	if strings.HasSuffix(what, "P") {
		return func(rest string) bool {
			return len(rest) >= size && goes.IsPseudoBinary(strings.ReplaceAll(rest[:size], "/", ""))
		}
	}
	return func(rest string) bool {
		return len(rest) >= size && strings.Trim(rest[:size], numberCharacters+parityError) == ""
	}
}

func (p *parser) truncateTime(step string) operator {
	if strings.EqualFold(step, "H") {
		return truncateTime(time.Hour)
	}
	minutes, isMinutes := strings.CutPrefix(strings.ToUpper(withoutSpaces(step)), "M")
	if !isMinutes {
		p.fail("T takes M, M followed by a number, or H; got %s", diag.Quote(step))
	}
	return truncateTime(time.Duration(p.number(cmp.Or(minutes, "1"), 1)) * time.Minute)
}

func (p *parser) sensor(text string) int {
	number := p.number(text, 0)
	if !slices.Contains(p.script.sensors, number) {
		p.script.sensors = append(p.script.sensors, number)
	}
	return number
}

// fieldKinds are the field types that do not set a time. OpenDCS reads MOFF- and
// TO, but does nothing with them.
var fieldKinds = map[string]fieldKind{"S": sensorField, "F": labelField, "MOFF-": ignoredField, "TO": ignoredField}

// field parses the arguments of F: the field type, the data type, the length
// and the sensor.
func (p *parser) field(args []string) *field {
	for i := range args {
		args[i] = withoutSpaces(args[i])
	}
	args = append(args, "", "", "", "", "")
	// In F(S,A,6D,,1) the first comma after D is the delimiter.
	if strings.HasSuffix(strings.ToUpper(args[2]), "D") && args[3] == "" {
		args = slices.Delete(args, 3, 4)
	}
	f := &field{}
	fieldType := strings.ToUpper(args[0])
	var isKnown bool
	if f.timeType = timeTypes[fieldType]; f.timeType != nil {
		f.kind = timeField
		p.script.readsLocalTime = p.script.readsLocalTime || f.timeType.isLocal
	} else if f.kind, isKnown = fieldKinds[fieldType]; !isKnown {
		p.fail("unknown field type %s", diag.Quote(args[0]))
	}
	if f.literal.V, f.literal.OK = unquote(args[1]); f.literal.OK {
		f.dataType = asciiType
	} else {
		p.fieldData(f, args[1], args[2])
	}
	p.fieldSensor(f, args[0], args[3])
	return f
}

// withoutSpaces removes the white space that is outside quotes.
func withoutSpaces(text string) string {
	var kept strings.Builder
	for {
		at := indexOutsideQuotes(text, whiteSpace)
		if at < 0 {
			return kept.String() + text
		}
		kept.WriteString(text[:at])
		text = text[at+1:]
	}
}

// fieldData reads a field's data type, and its length: "3", "8D" or "12d' +-:'".
func (p *parser) fieldData(f *field, typeName, length string) {
	if f.dataType = dataTypes[strings.ToUpper(typeName)]; f.dataType == nil {
		p.fail("unsupported data type %s; avtool supports %s", diag.Quote(typeName),
			strings.Join(slices.Sorted(maps.Keys(dataTypes)), ", "))
		return
	}
	p.script.readsBytes = p.script.readsBytes || f.dataType.family == byteFamily
	at := strings.IndexAny(length+"D", "dD")
	f.length = p.number(length[:at], 0)
	if at < len(length) {
		f.delimiters = parseDelimiters(length[at+1:])
	}
	isOneNumber := f.kind == sensorField || (f.kind == timeField && f.dataType.family == byteFamily)
	switch t := f.dataType; {
	case !isOneNumber || t.maxWidth == 0:
	case t.minWidth == t.maxWidth && f.length != t.minWidth:
		p.fail("a value of the data type %s has %d characters, not %d", typeName, t.minWidth, f.length)
	case f.length > t.maxWidth:
		p.fail("a value of the data type %s has at most %d characters, not %d", typeName, t.maxWidth, f.length)
	}
}

func parseDelimiters(text string) string {
	delimiters, isQuoted := unquote(text)
	if isQuoted {
		return cmp.Or(delimiters, ",")
	}
	if c, ok := parseHexCharacter(text); ok {
		return c
	}
	if strings.EqualFold(text, "S") {
		return "+-"
	}
	return cmp.Or(delimiters, ",")
}

// parseHexCharacter parses a character that is written as X and two hexadecimal
// digits.
func parseHexCharacter(text string) (string, bool) {
	if len(text) != len("X1F") || text[0]|0x20 != 'x' {
		return "", false
	}
	c, err := hex.DecodeString(text[1:])
	return string(c), err == nil
}

// fieldSensor reads a field's fourth argument. An x or a minus sign discards a
// sensor's value, but not its interval.
func (p *parser) fieldSensor(f *field, typeName, text string) {
	argument := noArgument
	switch f.kind {
	case sensorField:
		argument = sensorArgument
	case timeField:
		argument = f.timeType.argument
	}
	number := strings.Trim(text, "-xX")
	switch {
	case argument == noArgument, argument == eventArgument && number == "":
	case argument == dateFormatArgument:
		format, _ := strconv.Atoi(text)
		if f.dateFormat = dateFormat(format); dateWidths[f.dateFormat] == nil {
			p.fail("F(%s) needs a date format as its last argument: 1 for year, month and day, "+
				"2 for the day of the year, 3 for month and day, or 4 for month, day and year", typeName)
		}
	case text == "":
		p.fail("F(%s) needs a sensor number", typeName)
	case number == "", number != text && f.kind == sensorField:
		f.kind = ignoredField
	default:
		f.sensor = p.sensor(number)
		f.isEvent = argument == eventArgument
	}
}
