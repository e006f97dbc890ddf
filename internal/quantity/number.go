package quantity

import (
	"cmp"
	"math"
	"strings"

	"avtool/internal/diag"
)

// Style is the context in which a number was written.
type Style struct {
	Decimal DecimalSeparator
	Unit    *Unit // stated by the column or key, if any
	// Hemisphere is the letter that a coordinate's column states, or 0.
	Hemisphere byte
	// HasNativeName is set if the column or key has exactly the name that
	// avtool gives it.
	HasNativeName bool
	// Warn receives a warning for each implausible value. It may be nil.
	Warn diag.Handler
}

// WarnInField returns a Handler like s.Warn, for a value nested in a field.
func (s Style) WarnInField(field string) diag.Handler {
	if s.Warn == nil {
		return nil
	}
	return func(warning error) { s.Warn(diag.InField(field, warning)) }
}

// Number describes a numeric field.
type Number struct {
	Unit     *Unit   // nil for a plain number
	Places   int     // decimals that the field keeps
	Min, Max float64 // the possible range; equal if there is none
	// Plausible is the range that occurs in practice. It is narrower than Min
	// to Max.
	Plausible Range
	// PrintsDecimals is set if avtool prints the quantity with decimals in
	// another unit.
	PrintsDecimals bool
}

// Range is an interval of values. The zero Range is unbounded.
type Range struct{ Low, High float64 }

// Parse reads a number with an optional unit and digit grouping, and returns
// it in the field's unit, unrounded.
func (n Number) Parse(text string, style Style) (float64, error) {
	v, isPlain := ParseFloat(text)
	mayBeGrouped := len(text) > 4 && text[len(text)-4] == '.' && style.Decimal != DecimalPoint
	needsConversion := style.Unit != nil && style.Unit != n.Unit
	if !isPlain || mayBeGrouped || needsConversion {
		var err error
		if v, err = n.parseFormatted(text, style); err != nil {
			return 0, err
		}
	}
	if !n.inRange(v) {
		return 0, diag.Errorf("", "%s is out of range; use %s", unquoted(text), n.DescribeRange())
	}
	if style.Warn != nil && !n.isPlausible(v) {
		usual := Number{Unit: n.Unit, Min: n.Plausible.Low, Max: n.Plausible.High}
		style.Warn(diag.Errorf("", "%s is implausible; the usual range is %s",
			n.format(v), usual.DescribeRange()))
	}
	return v, nil
}

func unquoted(text string) string { return strings.Trim(diag.Quote(text), `"`) }

func (n Number) parseFormatted(text string, style Style) (float64, error) {
	if first, second, isTwice := cutDualUnits(text); isTwice {
		return n.parseDualUnits(first, second, style)
	}
	digits, unit, err := n.split(text)
	if err != nil {
		return 0, err
	}
	asDecimal, asGrouped := interpretDigits(digits)
	if unit = cmp.Or(unit, style.Unit); unit != nil {
		asDecimal = unit.To(n.Unit, asDecimal)
		asGrouped = unit.To(n.Unit, asGrouped)
	}
	v := asDecimal
	if math.IsNaN(asDecimal) {
		v = asGrouped
	} else if !math.IsNaN(asGrouped) {
		var ok bool
		r := ambiguousNumber{digits: digits, asDecimal: asDecimal, asGrouped: asGrouped}
		if v, ok = n.disambiguate(r, style); !ok {
			return 0, diag.Errorf("", "%s is ambiguous: it could be %s or %s; remove the separator, or use --decimal comma or --decimal point",
				diag.Quote(text), n.format(asDecimal), n.format(asGrouped))
		}
	}
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, diag.Errorf("", "%s is not a number", diag.Quote(text))
	}
	return v, nil
}

// parseDualUnits parses a measurement given in two units, which must agree.
func (n Number) parseDualUnits(first, second string, style Style) (float64, error) {
	const tolerance = 0.02
	v, err := n.parseFormatted(first, style)
	other, otherErr := n.parseFormatted(second, style)
	if err != nil || otherErr != nil || n.StatedUnit(second) == nil ||
		math.Abs(v-other) > max(2, tolerance*math.Abs(v)) || n.Places > 0 {
		return 0, diag.Errorf("", "%s and %s disagree; give only one value",
			diag.Quote(first), diag.Quote(second))
	}
	return v, nil
}

func (n Number) format(v float64) string {
	if n.Unit == nil {
		return Format(v)
	}
	return string(AppendDecimal(nil, v, max(1, n.Places))) + " " + n.Unit.String()
}

// DescribeRange describes the values that the field allows.
func (n Number) DescribeRange() string {
	s := Format(n.Min) + " to " + Format(n.Max)
	if n.Unit != nil {
		s += " " + n.Unit.String()
	}
	return s
}

func (n Number) inRange(v float64) bool {
	if n.Min == n.Max {
		return math.Abs(v) < 1e12
	}
	// A value that rounds into the range is in it.
	slack := 0.499 / float64(powersOfTen[n.Places])
	return v >= n.Min-slack && v <= n.Max+slack
}

// isPlausible also accepts 0, which lists use for an unknown value.
func (n Number) isPlausible(v float64) bool {
	isInRange := v >= n.Plausible.Low && v <= n.Plausible.High
	return n.Plausible == (Range{}) || v == 0 || isInRange
}

// StatedUnit returns the unit that follows the number in text, or nil.
func (n Number) StatedUnit(text string) *Unit {
	_, unit, _ := n.split(text)
	return unit
}

// split separates the digits of text from its unit, and drops words such as
// "approx".
func (n Number) split(text string) (digits string, unit *Unit, err error) {
	rest := strings.TrimSpace(text)
	if n.Unit != nil {
		rest = cutLeadingWords(rest)
	}
	end := strings.LastIndexAny(rest, "0123456789") + 1
	after := strings.TrimSpace(strings.Trim(rest[end:], "."))
	if unit = n.Unit.Lookup(after); end > 0 && (after == "" || unit != nil) {
		return rest[:end], unit, nil
	}
	unit, ok := n.Unit.parseSuffix(after)
	switch {
	case end > 0 && ok:
		return rest[:end], unit, nil
	case end > 0 && n.Unit == Feet && strings.Contains(letters(after), "agl"):
		return "", nil, diag.Errorf("", "%s is a height above ground; give the elevation above sea level",
			diag.Quote(text))
	}
	return "", nil, diag.Errorf("", "%s is not a number", diag.Quote(text))
}
