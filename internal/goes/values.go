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

// UsualWidth is the characters of a value, and the only width of FP2 and Sutron's formats.
const UsualWidth = 3

// ValueFormat says where the values of a body are.
type ValueFormat struct {
	Encoding      Encoding
	Offset, Width int // in characters
}

// Read sets the values of a message that has text. It calls warn for the
// characters that it cannot use.
func (f ValueFormat) Read(m *Message, warn func(error)) {
	if f.Encoding == NoValues || m.Kind != ASCIIKind && m.Kind != PseudoBinaryKind || m.IsNotice() {
		return
	}
	text := strings.TrimRight(m.Text[min(f.Offset, len(m.Text)):], " \r\n")
	foreign := len(text) - len(strings.Map(func(r rune) rune {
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
			warn(diag.Errorf("values",
				"the text is in none of Sutron's formats B, C and D, so it gives no values"))
		}
	case text == "":
		warn(diag.Errorf("values", "the text has nothing after its first %s",
			diag.Count(f.Offset, "character")))
	case 2*foreign > len(text):
		warn(diag.Errorf("values", "the text is not pseudo-binary, so it gives no values"))
	default:
		m.Numbers = r.numbers(text)
	}
}

type valueReader struct {
	ValueFormat
	warn func(error)
}

// bits returns the low six bits of each character, the first highest.
func (r valueReader) bits(chars string) opt.Value[int64] {
	var v int64
	for _, c := range []byte(chars) {
		if c < '?' {
			if !strings.Contains(chars, "/") {
				r.warn(diag.Errorf("values", "%s is not pseudo-binary, and is left as null",
					diag.Quote(chars)))
			}
			return opt.Value[int64]{}
		}
		v = v<<6 | int64(c&63)
	}
	return opt.Of(v)
}

// whole reads a day, a time or an index. It takes the low bits of any
// character, since Sutron's own example has an 8 where an x belongs.
func (r valueReader) whole(chars string) opt.Value[int] {
	v := 0
	for _, c := range []byte(chars) {
		v = v<<6 | int(c&63)
	}
	return opt.If(v, !strings.Contains(chars, "/"))
}

func (r valueReader) number(chars string) opt.Value[float64] {
	v := r.bits(chars)
	size := 6 * len(chars)
	switch {
	case r.Encoding == FP2:
		// Sign, two bits of decimal places, 13 of magnitude. Above 7999 are
		// Campbell's codes for "not a number" and for overflow.
		const largest = 7999
		magnitude := v.V & 0x1FFF
		value := float64(magnitude*(1-2*(v.V>>15))) / math.Pow10(int(v.V>>13&3))
		return opt.If(value, v.OK && v.V < 1<<16 && magnitude <= largest)
	case r.Encoding != Unsigned && v.V>>(size-1) == 1:
		v.V -= 1 << size
	}
	return opt.If(float64(v.V), v.OK)
}

func (r valueReader) numbers(text string) []opt.Value[float64] {
	var all []opt.Value[float64]
	for ; len(text) >= r.Width; text = text[r.Width:] {
		all = append(all, r.number(text[:r.Width]))
	}
	if text != "" {
		r.warn(diag.Errorf("values", "%s left over after the last whole value",
			diag.Count(len(text), "character")))
	}
	return all
}

func (r valueReader) sutron(v *Values, text string) bool {
	if len(text) < len("B1@") {
		return false
	}
	format, body := text[0], text[2:]
	v.Group = text[1:2]
	var battery string
	switch {
	case format == 'B':
		v.AgeMin = r.whole(body[:1])
		v.Numbers, battery = r.withBattery(body[1:])
	case format == 'D' && len(body) >= 4:
		s := r.sensorTime(body)
		s.Numbers, battery = r.withBattery(body[4:])
		v.Sensors = []Sensor{s}
		v.Numbers = s.Numbers
	case format == 'C' && body[0] == '+':
		var ended bool
		body, battery, ended = strings.Cut(body, ".")
		if !ended || !r.sutronC(v, body[1:]) {
			return false
		}
	default:
		return false
	}
	switch {
	case !quantity.IsDigits(v.Group):
		// Other makers' messages start "BST", and have another scale for the battery.
		r.warn(diag.Errorf("values",
			"Sutron's groups are digits, not %q, so the age and the battery are not read", v.Group))
		v.Group = ""
		v.AgeMin = opt.Value[int]{}
	case len(battery) > 1:
		r.warn(diag.Errorf("values", "%s after the values are not read",
			diag.Count(len(battery), "character")))
	case battery != "":
		steps := r.number(battery)
		v.BatteryV = opt.If(steps.V*0.234+10.6, steps.OK)
	}
	return true
}

func (r valueReader) withBattery(text string) (numbers []opt.Value[float64], rest string) {
	end := len(text) - len(text)%UsualWidth
	return r.numbers(text[:end]), text[end:]
}

func (r valueReader) sensorTime(text string) Sensor {
	minute := r.whole(text[2:4])
	return Sensor{Day: r.whole(text[:2]), Time: opt.If(quantity.HMS(0, minute.V, 0), minute.OK)}
}

func (r valueReader) sutronC(v *Values, sensors string) bool {
	for text := range strings.SplitSeq(sensors, "+") {
		if len(text) < 7 {
			return false
		}
		s := r.sensorTime(text[1:])
		s.Index = r.whole(text[:1])
		s.IntervalMin = r.whole(text[5:7])
		s.Numbers = r.numbers(text[7:])
		v.Sensors = append(v.Sensors, s)
		v.Numbers = append(v.Numbers, s.Numbers...)
	}
	return true
}
