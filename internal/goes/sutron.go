package goes

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// The sizes of the optional parts that follow a Sutron message's values, in
// characters. The battery voltage takes one.
const (
	positionSize = 8
	powersSize   = 4
	counterSize  = 2
)

// sutron decodes text in one of Sutron's formats, and reports whether it
// recognised the format.
func (r valueReader) sutron(v *Values, text string) bool {
	if len(text) < len("B1@") {
		return false
	}
	format, body := text[0], text[2:]
	switch {
	case format == '2':
		return r.random(v, text[1:])
	case strings.HasPrefix(text, "BST"), strings.HasPrefix(text, "BCT"):
		r.warn.Handle(diag.Errorf("values",
			"%s is not one of Sutron's own formats, so the age and the battery voltage are not decoded", text[:3]))
		v.Numbers, _ = r.readValues(text[3:])
		return true
	case !quantity.IsDigits(text[1:2]):
		return false
	}
	v.Group = text[1:2]
	var tail string
	switch {
	case format == 'B' && isMostlyValues(body):
		v.AgeMin = r.age(body[:1])
		v.Numbers, tail = r.readValues(body[1:])
	case format == 'D' && len(body) >= 4 && isMostlyValues(body):
		s, isTime := sensorTime(body)
		if !isTime {
			return false
		}
		s.Numbers, tail = r.readValues(body[4:])
		v.Sensors = []Sensor{s}
		v.Numbers = s.Numbers
	case format == 'C' && body[0] == '+':
		var ended bool
		if body, tail, ended = strings.Cut(body, "."); !ended || !r.sutronC(v, body[1:]) {
			return false
		}
	default:
		return false
	}
	r.readTail(v, tail)
	return true
}

// isMostlyValues reports whether text is mostly pseudo-binary. It stops at the
// first space, because a station name may follow.
func isMostlyValues(text string) bool {
	text, _, _ = strings.Cut(text, " ")
	others := 0
	for _, c := range []byte(text) {
		if c < '?' && c != '/' && c != ParityErrorChar {
			others++
		}
	}
	return text != "" && 4*others < len(text)
}

// random decodes a random transmission: the age, the values, a counter and the
// battery voltage.
func (r valueReader) random(v *Values, body string) bool {
	end := len(body) - counterSize - 1
	isMisaligned := r.Count == 0 && (end-1)%DefaultWidth != 0
	if end < 1+DefaultWidth || !isMostlyValues(body) || isMisaligned {
		return false
	}
	v.AgeMin = r.age(body[:1])
	v.Numbers, _ = r.readCounted(body[1:end])
	counter := Unsigned.Decode(body[end : end+counterSize])
	v.Counter = opt.If(int(counter.V), counter.OK)
	r.readTail(v, body[end+counterSize:])
	return true
}

func (valueReader) age(char string) opt.Value[int] {
	minutes := Unsigned.Decode(char)
	return opt.If(int(minutes.V), minutes.OK)
}

// readValues returns the values in text, and the optional parts that follow
// them.
func (r valueReader) readValues(text string) (numbers []opt.Value[float64], tail string) {
	if r.Count > 0 {
		return r.readCounted(text)
	}
	text, after, _ := strings.Cut(text, " ")
	end := len(text) - len(text)%DefaultWidth
	switch {
	case len(text)-end > 1, mayEndInPosition(text):
		r.warn.Handle(diag.Errorf("values", "the last values may really be a position or power levels, so the battery voltage is not decoded; give the number of values with --values-count"))
		return r.numbers(text[:end]), ""
	case after != "":
		r.warn.Handle(diag.Errorf("values",
			"%s after the values was not decoded; give the number of values with --values-count",
			diag.Quote(after)))
	}
	return r.numbers(text[:end]), text[end:]
}

// mayEndInPosition reports whether text could end with a battery voltage and a
// position.
func mayEndInPosition(text string) bool {
	isAngle := func(chars string, maxDegrees float64) bool {
		degrees := Unsigned.Decode(chars[:2]).V
		return degrees > 0 && degrees <= maxDegrees && chars[2]&63 < 60 && chars[3]&63 < 60
	}
	for _, size := range []int{1 + positionSize, 1 + positionSize + powersSize} {
		if at := len(text) - size; at > 0 && at%DefaultWidth == 0 {
			isBattery := text[at] >= 'C' && text[at] <= 'Z'
			if isBattery && isAngle(text[at+1:], 180) && isAngle(text[at+5:], 360) {
				return true
			}
		}
	}
	return false
}

// readTail decodes the battery voltage from the optional parts. Their total
// length shows which of them are present.
func (r valueReader) readTail(v *Values, tail string) {
	tail, _, _ = strings.Cut(tail, " ")
	switch hasBattery := len(tail)%powersSize == 1; {
	case len(tail)%powersSize > 1 || len(tail) > 1+positionSize+powersSize:
		r.warn.Handle(diag.Errorf("values", "%s after the values were not decoded",
			diag.Plural(len(tail), "character")))
	case hasBattery && tail[0] == '@':
		r.warn.Handle(diag.Errorf("battery_v", "not measured, which is normal in the first message after a restart"))
	case hasBattery:
		steps := r.number(tail[:1])
		v.BatteryV = opt.If(steps.V*0.234+10.6, steps.OK)
	}
}

// lowBits decodes a day, a time or an index. It accepts the low bits of any
// character, because the example in Sutron's manual has an 8 where an x
// belongs.
func lowBits(chars string) opt.Value[int] {
	v := 0
	for _, c := range []byte(chars) {
		v = v<<6 | int(c&63)
	}
	return opt.If(v, !strings.ContainsAny(chars, "/"+string(ParityErrorChar)))
}

func sensorTime(text string) (s Sensor, isTime bool) {
	day := lowBits(text[:2])
	minute := lowBits(text[2:4])
	s = Sensor{Day: day, Time: opt.If(quantity.HMS(0, minute.V, 0), minute.OK)}
	return s, day.Or(1) >= 1 && day.Or(1) <= 366 && minute.Or(0) < 24*60
}

func (r valueReader) sutronC(v *Values, sensors string) bool {
	for text := range strings.SplitSeq(sensors, "+") {
		if len(text) < 7 {
			return false
		}
		s, isTime := sensorTime(text[1:])
		if !isTime {
			return false
		}
		s.Index = lowBits(text[:1])
		s.IntervalMin = lowBits(text[5:7])
		s.Numbers = r.numbers(text[7:])
		v.Sensors = append(v.Sensors, s)
		v.Numbers = append(v.Numbers, s.Numbers...)
	}
	return true
}
