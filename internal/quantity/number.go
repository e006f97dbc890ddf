package quantity

import (
	"math"
	"strconv"
	"strings"

	"avtool/internal/diag"
)

// Marks is what is known of a file's decimal mark. It settles numbers such as
// 1,200 and 1.200, which are a thousand times apart in two conventions.
type Marks uint8

// What a file, or its user, has shown of the decimal mark.
const (
	PointMarks   Marks = iota // a decimal point
	UnknownMarks              // nothing yet
	CommaSeen                 // other cells have a decimal comma
	CommaMarks                // the user said that it is a comma
)

// Style is what surrounds a number in its file.
type Style struct {
	Marks Marks
	Unit  *Unit // named by the column or key; nil for the field's own
}

// Number describes a numeric field.
type Number struct {
	Unit     *Unit // nil for a plain number
	Places   int   // decimals that the field keeps
	Min, Max float64
}

// Parse reads a number with an optional unit and digit grouping, and returns
// it in the field's unit, unrounded. Min and Max apply unless they are equal.
func (n Number) Parse(text string, style Style) (float64, error) {
	if v, ok := Plain(text); ok && style.Unit == nil && style.Marks == PointMarks && n.holds(v) {
		return v, nil
	}
	digits, unit, err := n.split(text, style.Unit)
	if err != nil {
		return 0, err
	}
	asDecimal, asGrouped := readings(digits)
	if unit != nil {
		asDecimal = unit.To(n.Unit, asDecimal)
		asGrouped = unit.To(n.Unit, asGrouped)
	}
	v := asDecimal
	comma := strings.Contains(digits, ",")
	switch {
	case math.IsNaN(asDecimal):
		v = asGrouped
	case math.IsNaN(asGrouped):
	case comma && style.Marks == PointMarks && (n.Places == 0 || n.holds(asGrouped)):
		v = asGrouped
	case !n.holds(asGrouped):
	case !comma && style.Marks >= CommaSeen:
		v = asGrouped
	case style.Marks == UnknownMarks && (comma || n.Places == 0),
		comma && style.Marks == CommaSeen && n.Places == 0:
		return 0, diag.Errorf("",
			"%s could be %s or %s; say which mark is the decimal one with --decimal comma or "+
				"--decimal point",
			diag.Quote(text), Format(asDecimal), Format(asGrouped))
	}
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, diag.Errorf("", "%s is not a number", diag.Quote(text))
	}
	if !n.holds(v) {
		return 0, diag.Errorf("", "%s is out of range; use %s",
			strings.Trim(diag.Quote(text), `"`), n.Range())
	}
	return v, nil
}

// Range describes the values that the field allows.
func (n Number) Range() string {
	s := Format(n.Min) + " to " + Format(n.Max)
	if n.Unit != nil {
		s += " " + n.Unit.String()
	}
	return s
}

func (n Number) holds(v float64) bool {
	if n.Min == n.Max {
		return math.Abs(v) < 1e12
	}
	// A value that rounds into the range is in it.
	slack := 0.499 / float64(powersOfTen[n.Places])
	return v >= n.Min-slack && v <= n.Max+slack
}

// split separates the digits of text from its unit.
func (n Number) split(text string, unit *Unit) (string, *Unit, error) {
	text = strings.TrimSpace(text)
	end := strings.LastIndexAny(text, "0123456789") + 1
	name := strings.TrimSpace(strings.Trim(text[end:], "."))
	if end > 0 && name == "" {
		return text[:end], unit, nil
	}
	unit = n.Unit.Sibling(name)
	if end == 0 || unit == nil {
		return "", nil, diag.Errorf("", "%s is not a number", diag.Quote(text))
	}
	return text[:end], unit, nil
}

// readings returns the value of digits when its last mark is the decimal one,
// and when all its marks group thousands. One that cannot be is NaN.
func readings(digits string) (asDecimal, asGrouped float64) {
	asDecimal = math.NaN()
	asGrouped = math.NaN()
	digits = strings.Replace(digits, "−", "-", 1)
	if whole, ok := ungroup(digits); ok {
		asGrouped = parseOrNaN(whole)
	}
	if mark := strings.LastIndexAny(digits, ".,"); mark < 0 {
		asDecimal = parseOrNaN(digits)
	} else if whole := digits[:mark]; strings.IndexByte(whole, digits[mark]) < 0 {
		if bare, ok := ungroup(whole); ok {
			whole = bare
		}
		asDecimal = parseOrNaN(whole + "." + digits[mark+1:])
	}
	return asDecimal, asGrouped
}

// ungroup removes the separators of a whole number written in threes.
func ungroup(s string) (string, bool) {
	for _, separator := range [...]string{",", ".", " ", "\u00a0", "\u202f", "'", "’"} {
		if !strings.Contains(s, separator) {
			continue
		}
		groups := strings.Split(s, separator)
		first := strings.TrimLeft(groups[0], "+-")
		ok := IsDigits(first) && len(first) <= 3 && first[0] != '0'
		for _, group := range groups[1:] {
			ok = ok && len(group) == 3 && IsDigits(group)
		}
		return strings.Join(groups, ""), ok
	}
	return "", false
}

func parseOrNaN(s string) float64 {
	if v, ok := Plain(s); ok {
		return v
	}
	return math.NaN()
}

// Plain reads a number as JSON or C would write it. Unlike strconv.ParseFloat
// it takes no "NaN", hexadecimal or underscores, and makes no error to throw away.
// BenchmarkPlain compares the two.
func Plain(s string) (float64, bool) {
	var mantissa int64
	digits, point := 0, -1
	for i := range len(s) {
		switch c := s[i]; {
		case c-'0' <= 9:
			mantissa = mantissa*10 + int64(c-'0')
			digits++
		case c == '.' && point < 0:
			point = digits
		case i == 0 && (c == '-' || c == '+'):
		case (c == 'e' || c == 'E') && IsDigits(strings.TrimLeft(s[i+1:], "+-")):
			v, err := strconv.ParseFloat(s, 64)
			return v, err == nil
		default:
			return 0, false
		}
	}
	if point < 0 {
		point = digits
	}
	// Up to 15 digits and their power of ten are exact, so one division rounds rightly.
	if digits > 15 {
		v, err := strconv.ParseFloat(s, 64)
		return v, err == nil
	}
	if s != "" && s[0] == '-' {
		mantissa = -mantissa
	}
	return float64(mantissa) / math.Pow10(digits-point), digits > 0
}

// IsDigits reports whether s is one or more decimal digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// Digits returns the value of up to nine decimal digits, and whether s is that.
func Digits(s string) (int, bool) {
	n := 0
	for i := range len(s) {
		d := s[i] - '0'
		if d > 9 {
			return 0, false
		}
		n = n*10 + int(d)
	}
	return n, s != "" && len(s) <= 9
}

// MarkShown returns the decimal mark that a cell proves its file to use, or
// UnknownMarks if the cell proves nothing.
func MarkShown(cell string) Marks {
	mark := strings.IndexAny(cell, ".,")
	if mark < 1 || !IsDigits(strings.TrimLeft(cell[:mark], "+-")) {
		return UnknownMarks
	}
	if fraction := cell[mark+1:]; !IsDigits(fraction) || len(fraction) == 3 {
		return UnknownMarks
	}
	if cell[mark] == ',' {
		return CommaSeen
	}
	return PointMarks
}

var hexValues = func() (values [256]int8) {
	for c := range values {
		values[c] = int8(strings.IndexByte("0123456789abcdef", byte(c)))
		if c >= 'A' && c <= 'F' {
			values[c] = int8(c - 'A' + 10)
		}
	}
	return values
}()

// HexValue returns the value of a hexadecimal digit, or -1.
func HexValue(c byte) int8 { return hexValues[c] }
