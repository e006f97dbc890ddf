package quantity

import (
	"math"
	"strings"
)

// DecimalSeparator is what is known about a file's decimal separator. It
// disambiguates numbers such as 1,200 and 1.200, whose two meanings differ by a
// factor of 1000.
type DecimalSeparator uint8

// The states of knowledge about the decimal separator.
const (
	DecimalPoint         DecimalSeparator = iota // certain, as in JSON or with --decimal point
	DecimalUnknown                               // no evidence yet
	DecimalPointInferred                         // other cells have a decimal point
	DecimalCommaInferred                         // other cells have a decimal comma
	DecimalComma                                 // certain, from --decimal comma
)

// DetectSeparator returns the decimal separator that a cell proves, or
// DecimalUnknown.
func DetectSeparator(cell string) DecimalSeparator {
	separatorAt := strings.IndexAny(cell, ".,")
	if separatorAt < 1 || !IsDigits(strings.TrimLeft(cell[:separatorAt], "+-")) {
		return DecimalUnknown
	}
	if fraction := cell[separatorAt+1:]; !IsDigits(fraction) || len(fraction) == 3 {
		return DecimalUnknown
	}
	if cell[separatorAt] == ',' {
		return DecimalCommaInferred
	}
	return DecimalPointInferred
}

// HasThreeDecimals reports whether a cell proves that its column has three
// decimals. Examples are 152.400 and 0.500, which cannot be thousands of n.
func (n Number) HasThreeDecimals(cell string) bool {
	_, fraction, _ := strings.Cut(cell, ".")
	if _, isPlain := ParseFloat(cell); !isPlain || len(fraction) != 3 {
		return false
	}
	_, asGrouped := interpretDigits(cell)
	isTooLargeAsThousands := !n.inRange(asGrouped) && fraction != "000"
	return math.IsNaN(asGrouped) || isTooLargeAsThousands
}

// ambiguousNumber is a number whose only separator could be either the decimal
// or the thousands separator.
type ambiguousNumber struct {
	digits               string
	asDecimal, asGrouped float64
}

// disambiguate picks the value of an ambiguous number, and reports whether it
// could.
func (n Number) disambiguate(r ambiguousNumber, style Style) (v float64, ok bool) {
	hasComma := strings.Contains(r.digits, ",")
	saysPoint := style.Decimal == DecimalPoint || style.Decimal == DecimalPointInferred
	isWhole := n.Places == 0
	commaGroups := hasComma && saysPoint
	pointGroups := !hasComma && style.Decimal >= DecimalCommaInferred
	markGroups := commaGroups || pointGroups
	switch {
	case markGroups && (isWhole || n.inRange(r.asGrouped)):
		return r.asGrouped, true
	case !n.inRange(r.asGrouped), style.Decimal == DecimalPoint, style.Decimal == DecimalComma:
		return r.asDecimal, true
	case !isWhole && (!hasComma || style.Decimal == DecimalCommaInferred):
		return r.asDecimal, true
	case n.PrintsDecimals && style.HasNativeName && !hasComma && !strings.HasSuffix(r.digits, "0"):
		return r.asDecimal, true
	}
	// Other cells are weak evidence here, because people who write 33.9 also
	// write 1.200 m.
	switch {
	case !n.isPlausible(r.asGrouped):
		return r.asDecimal, true
	case !n.isPlausible(r.asDecimal):
		return r.asGrouped, true
	}
	return 0, false
}
