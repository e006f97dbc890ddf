package goes

import (
	"cmp"
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Values are the readings in a pseudo-binary body.
type Values struct {
	Numbers []opt.Value[float64] // a missing value keeps its position

	// These fields belong to Sutron's formats.
	Group    string
	AgeMin   opt.Value[int]
	Sensors  []Sensor
	BatteryV opt.Value[float64]
	Counter  opt.Value[int] // only in random transmissions

}

// Sensor is a sequence of values with the time of the newest one, as in
// Sutron's formats C and D.
type Sensor struct {
	Index, IntervalMin opt.Value[int]
	Day                opt.Value[int] // day of the year
	Time               opt.Value[quantity.Clock]
	Numbers            []opt.Value[float64]
}

// Encoding is how a body encodes its values. The message itself does not say.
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

// DefaultWidth is the usual number of characters in a value. FP2 and Sutron's
// formats allow no other.
const DefaultWidth = 3

// ValueFormat says how to find and decode the values in a body.
type ValueFormat struct {
	Encoding Encoding
	Offset   int // in characters
	Width    int // in characters; 0 means DefaultWidth
	Count    int // 0 means as many as fit

}

// Read decodes the values of a text message. It calls warn, which may be nil,
// for characters that it cannot use.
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
	f.Width = cmp.Or(f.Width, DefaultWidth)
	r := valueReader{ValueFormat: f, warn: warn}
	switch {
	case f.Encoding == Sutron:
		if !r.sutron(&m.Values, text) {
			m.Values = Values{}
			warn.Handle(diag.Errorf("values",
				"the text is not in any of Sutron's formats, so no values were decoded"))
		}
	case text == "":
		warn.Handle(diag.Errorf("values", "the text ends within its first %s",
			diag.Plural(f.Offset, "character")))
	case 2*invalid > len(text):
		warn.Handle(diag.Errorf("values", "the text is not pseudo-binary, so no values were decoded"))
	default:
		m.Numbers, _ = r.readCounted(text)
	}
}

type valueReader struct {
	ValueFormat
	warn diag.Handler
}

// Decode returns the value of pseudo-binary characters. Each character supplies
// six bits, most significant first. The result is absent if any character is
// not pseudo-binary.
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
		// FP2 has a sign bit, two bits for the decimal places and 13 bits of
		// magnitude. Campbell uses magnitudes above 7999 for NaN and overflow.
		// The two spare bits above them are zero, or repeat the sign.
		const largest = 7999
		magnitude, sign, spare := v&0x1FFF, v>>15&1, v>>16
		value := float64(magnitude*(1-2*sign)) / math.Pow10(int(v>>13&3))
		return opt.If(value, (spare == 0 || spare == 3*sign) && magnitude <= largest)
	case e != Unsigned && v>>(size-1) == 1:
		v -= 1 << size
	}
	return opt.Of(float64(v))
}

// IsPseudoBinary reports whether every character is valid in a pseudo-binary
// value.
func IsPseudoBinary(chars string) bool {
	for i := range len(chars) {
		if chars[i] < '?' {
			return false
		}
	}
	return true
}

func (r valueReader) number(chars string) opt.Value[float64] {
	if !IsPseudoBinary(chars) && !strings.Contains(chars, "/") {
		r.warn.Handle(diag.Errorf("values", "%s is not pseudo-binary, so its value is null",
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
		r.warn.Handle(diag.Errorf("values", "%s left over after the last complete value",
			diag.Plural(len(text), "character")))
	}
	return all
}

// readCounted returns the number of values that Count asks for, and the rest of
// the text.
func (r valueReader) readCounted(text string) (numbers []opt.Value[float64], rest string) {
	size := r.Count * r.Width
	if size > len(text) {
		r.warn.Handle(diag.Errorf("values", "the text has only %d values, but --values-count is %d",
			len(text)/r.Width, r.Count))
	}
	if size == 0 || size > len(text) {
		return r.numbers(text), ""
	}
	return r.numbers(text[:size]), text[size:]
}
