package goes

import (
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Values are the readings in a pseudo-binary body.
type Values struct {
	Numbers []opt.Value[float64] // a missing one keeps its place

	// Of Sutron's formats.
	Group    string
	AgeMin   opt.Value[int]
	Sensors  []Sensor
	BatteryV opt.Value[float64]
	Counter  opt.Value[int] // of random messages

}

// Sensor is a run of values with the time of the newest, in Sutron's formats C and D.
type Sensor struct {
	Index, IntervalMin opt.Value[int]
	Day                opt.Value[int] // of the year
	Time               opt.Value[quantity.Clock]
	Numbers            []opt.Value[float64]
}

// Encoding is how a body holds its values. The message itself does not say.
type Encoding uint8

// The encodings.
const (
	NoValues Encoding = iota
	Unsigned
	Signed
	FP2
	Sutron
)

// Encodings are the names of the encodings.
var Encodings = record.Names[Encoding]{"", "unsigned", "signed", "fp2", "sutron"}

// DefaultWidth is the characters of a value, and the only width of FP2 and Sutron's formats.
const DefaultWidth = 3

// ValueFormat says where the values of a body are.
type ValueFormat struct {
	Encoding      Encoding
	Offset, Width int // in characters
	Count         int // 0 for all that fit

}

// Read sets the values of a message that has text. It calls warn for the
// characters that it cannot use.
func (f ValueFormat) Read(m *Message, warn diag.Handler) {
	hasNoText := m.Kind != ASCIIKind && m.Kind != PseudoBinaryKind
	if f.Encoding == NoValues || hasNoText || m.IsNotice() {
		return
	}
	text := strings.TrimRight(m.Text[min(f.Offset, len(m.Text)):], " \r\n")
	invalid := len(text) - len(strings.Map(func(r rune) rune {
		if r < '?' && r != '/' {
			return -1
		}
		return r
	}, text))
	r := valueReader{ValueFormat: f, warn: warn}
	switch {
	case f.Encoding == Sutron:
		if !r.sutron(&m.Values, text) {
			m.Values = Values{}
			warn.Handle(diag.Errorf("values",
				"the text is in none of Sutron's formats, so it gives no values"))
		}
	case text == "":
		warn.Handle(diag.Errorf("values", "the text has nothing after its first %s",
			diag.Plural(f.Offset, "character")))
	case 2*invalid > len(text):
		warn.Handle(diag.Errorf("values", "the text is not pseudo-binary, so it gives no values"))
	default:
		m.Numbers, _ = r.readCounted(text)
	}
}

type valueReader struct {
	ValueFormat
	warn diag.Handler
}

// Decode returns the value of pseudo-binary characters: the low six bits of each, the
// first highest. It has none if one of them is no such character.
func (e Encoding) Decode(chars string) opt.Value[float64] {
	var v int64
	for _, c := range []byte(chars) {
		if c < '?' {
			return opt.Value[float64]{}
		}
		v = v<<6 | int64(c&63)
	}
	size := 6 * len(chars)
	switch {
	case e == FP2:
		// Sign, two bits of decimal places, 13 of magnitude. Above 7999 are
		// Campbell's codes for "not a number" and for overflow.
		const largest = 7999
		magnitude := v & 0x1FFF
		value := float64(magnitude*(1-2*(v>>15))) / math.Pow10(int(v>>13&3))
		return opt.If(value, v < 1<<16 && magnitude <= largest)
	case e != Unsigned && v>>(size-1) == 1:
		v -= 1 << size
	}
	return opt.Of(float64(v))
}

// IsPseudoBinary reports whether all the characters can stand in a value.
func IsPseudoBinary(chars string) bool {
	return !strings.ContainsFunc(chars, func(c rune) bool { return c < '?' })
}

func (r valueReader) number(chars string) opt.Value[float64] {
	if !IsPseudoBinary(chars) && !strings.Contains(chars, "/") {
		r.warn.Handle(diag.Errorf("values", "%s is not pseudo-binary, and is left as null",
			diag.Quote(chars)))
	}
	return r.Encoding.Decode(chars)
}

func (r valueReader) numbers(text string) []opt.Value[float64] {
	var all []opt.Value[float64]
	for ; len(text) >= r.Width; text = text[r.Width:] {
		all = append(all, r.number(text[:r.Width]))
	}
	if text != "" {
		r.warn.Handle(diag.Errorf("values", "%s left over after the last whole value",
			diag.Plural(len(text), "character")))
	}
	return all
}

// readCounted returns as many values as the user has said there are, and the rest of the text.
func (r valueReader) readCounted(text string) (numbers []opt.Value[float64], rest string) {
	size := r.Count * r.Width
	if size > len(text) {
		r.warn.Handle(diag.Errorf("values", "the text has only %d of the %d that --values-count says",
			len(text)/r.Width, r.Count))
	}
	if size == 0 || size > len(text) {
		return r.numbers(text), ""
	}
	return r.numbers(text[:size]), text[size:]
}
