package quantity

import (
	"math"
	"strings"
)

// DecimalSeparator is what is known of a file's decimal mark. It settles numbers such as
// 1,200 and 1.200, which are a thousand times apart in two conventions.
type DecimalSeparator uint8

// What a file, or its user, has shown of the decimal mark.
const (
	DecimalPoint         DecimalSeparator = iota // it is a point for sure, as in JSON
	DecimalUnknown                               // nothing yet
	DecimalPointInferred                         // other cells have a decimal point
	DecimalCommaInferred                         // other cells have a decimal comma
	DecimalComma                                 // the user said that it is a comma
)

// DetectSeparator returns the decimal mark that a cell proves its file to use, or
// UnknownMarks if the cell proves nothing.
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

// HasThreeDecimals reports whether a cell such as 152.400 or 0.500, which cannot
// be thousands of n, shows that its column is written with three decimals.
func (n Number) HasThreeDecimals(cell string) bool {
	_, fraction, _ := strings.Cut(cell, ".")
	if _, isPlain := ParseFloat(cell); !isPlain || len(fraction) != 3 {
		return false
	}
	_, asGrouped := interpretDigits(cell)
	isTooLargeAsThousands := !n.inRange(asGrouped) && fraction != "000"
	return math.IsNaN(asGrouped) || isTooLargeAsThousands
}

// ambiguousNumber is a number whose one mark could be the decimal one, or group thousands.
type ambiguousNumber struct {
	digits               string
	asDecimal, asGrouped float64
}

// disambiguate returns what such a number means, or false if that is open.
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
	// Other cells prove little here: people who write 33.9 also write 1.200 m.
	switch {
	case !n.isPlausible(r.asGrouped):
		return r.asDecimal, true
	case !n.isPlausible(r.asDecimal):
		return r.asGrouped, true
	}
	return 0, false
}
