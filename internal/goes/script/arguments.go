package script

import (
	"cmp"
	"slices"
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
	switch what = strings.ToUpper(what); what {
	case "S":
		return func(rest string) bool { return strings.IndexByte("+-"+parityError, rest[0]) >= 0 }
	case "A":
		return func(rest string) bool { return isLetter(rest[0]) }
	case "P":
		return func(rest string) bool { return rest[0] == '/' || goes.IsPseudoBinary(rest[:1]) }
	}
	digits, isNumber := strings.CutSuffix(what, "N")
	if !isNumber {
		p.fail("%s is not 'text', S, N, A or P", diag.Quote(what))
	}
	size := p.number(cmp.Or(digits, "1"), 1)
	return func(rest string) bool {
		return len(rest) >= size && strings.Trim(rest[:size], numberCharacters+parityError) == ""
	}
}

func (p *parser) truncateTime(step string) operator {
	if strings.EqualFold(step, "H") {
		return truncateTime(time.Hour)
	}
	minutes, isMinutes := strings.CutPrefix(strings.ToUpper(step), "M")
	if !isMinutes {
		p.fail("T takes M, M followed by a number, or H; got %s", diag.Quote(step))
	}
	return truncateTime(time.Duration(p.number(cmp.Or(minutes, "1"), 1)) * time.Minute)
}

func (p *parser) selfDescribed(pairs []string) operator {
	sensors := selfDescribed{}
	for label, sensor := range p.labelled {
		sensors[strings.ToLower(label)] = sensor
	}
	for _, pair := range pairs {
		label, number, _ := strings.Cut(pair, "=")
		sensors[strings.ToLower(strings.TrimSpace(label))] = p.sensor(strings.TrimSpace(number))
	}
	return sensors
}

func (p *parser) sensor(text string) int {
	number := p.number(text, 0)
	if !slices.Contains(p.script.sensors, number) {
		p.script.sensors = append(p.script.sensors, number)
	}
	return number
}

var (
	fieldKinds = map[string]fieldKind{
		"S": sensorField, "F": labelField, "MOFF": offsetField, "MOFF-": ignoredField,
		"MINT": intervalField, "MINT-": backwardIntervalField,
	}
	fieldEncodings = map[string]goes.Encoding{
		"A": goes.NoValues, "B": goes.Unsigned, "I": goes.Signed, "BC": goes.FP2, "C": goes.FP2,
	}
)

// maxBinaryWidth is the most characters whose bits a float64 holds exactly.
const maxBinaryWidth = 8

func (p *parser) field(args []string) *field {
	f := &field{}
	var isKnown bool
	if f.kind, isKnown = fieldKinds[strings.ToUpper(args[0])]; !isKnown {
		p.fail("unsupported field type %s; avtool supports S, F, MOFF and MINT",
			diag.Quote(args[0]))
	}
	f.literal.V, f.literal.OK = unquote(args[1])
	if f.encoding, isKnown = fieldEncodings[strings.ToUpper(args[1])]; !isKnown && !f.literal.OK {
		p.fail("unsupported data type %s; avtool supports A, B, I and BC", diag.Quote(args[1]))
	}
	p.fieldLength(f, args[2])
	if f.kind != sensorField && f.kind != intervalField && f.kind != backwardIntervalField {
		return f
	}
	switch {
	case len(args) < 4:
		p.fail("F(%s) needs a sensor number", args[0])
	case strings.HasPrefix(args[3], "-"), strings.HasSuffix(strings.ToLower(args[3]), "x"):
		f.kind = ignoredField
	default:
		f.sensor = p.sensor(args[3])
	}
	return f
}

// fieldLength reads "3", "8D" or "12d' +-:'".
func (p *parser) fieldLength(f *field, text string) {
	at := strings.IndexAny(text+"D", "dD")
	f.length = p.number(strings.TrimSpace(text[:at]), 0)
	if at < len(text) {
		delimiters, isQuoted := unquote(text[at+1:])
		if strings.EqualFold(delimiters, "S") && !isQuoted {
			delimiters = "+-"
		}
		f.delimiters = cmp.Or(delimiters, ",")
	}
	switch {
	case f.kind != sensorField:
	case f.encoding == goes.FP2 && f.length != goes.DefaultWidth:
		p.fail("an FP2 value has %d characters, not %d", goes.DefaultWidth, f.length)
	case f.encoding != goes.NoValues && f.length > maxBinaryWidth:
		p.fail("a binary value has at most %d characters, not %d", maxBinaryWidth, f.length)
	}
}
