package quantity

import (
	"math"
	"strconv"
	"strings"
)

// interpretDigits returns two values for digits: with its last separator read
// as the decimal separator, and with all its separators read as thousands
// separators. An impossible interpretation is NaN.
func interpretDigits(digits string) (asDecimal, asGrouped float64) {
	asDecimal = math.NaN()
	asGrouped = math.NaN()
	digits = strings.Replace(digits, "−", "-", 1)
	if whole, ok := ungroup(digits); ok {
		asGrouped = parseOrNaN(whole)
	}
	if separatorAt := strings.LastIndexAny(digits, ".,"); separatorAt < 0 {
		asDecimal = parseOrNaN(digits)
	} else if whole := digits[:separatorAt]; strings.IndexByte(whole, digits[separatorAt]) < 0 {
		if bare, ok := ungroup(whole); ok {
			whole = bare
		}
		asDecimal = parseOrNaN(whole + "." + digits[separatorAt+1:])
	}
	return asDecimal, asGrouped
}

// ungroup removes the thousands separators from an integer, and reports whether
// they were correctly placed.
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
	if v, ok := ParseFloat(s); ok {
		return v
	}
	return math.NaN()
}

// ParseFloat parses a number in JSON or C syntax. Unlike strconv.ParseFloat, it
// rejects "NaN", hexadecimal and underscores, and does not allocate an error.
// BenchmarkParseFloat compares the two.
func ParseFloat(s string) (float64, bool) {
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
	// Up to 15 digits and their power of ten are exact, so one division rounds
	// correctly.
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

// ParseDigits parses one to nine decimal digits, and reports whether s is
// exactly that.
func ParseDigits(s string) (int, bool) {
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
