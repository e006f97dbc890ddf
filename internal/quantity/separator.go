package quantity

import (
	"math"
	"strings"

	"avtool/internal/diag"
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

// Evidence is what one number shows about the decimal separator of its column.
type Evidence struct {
	// Separator is DecimalPoint, DecimalComma or DecimalUnknown.
	Separator DecimalSeparator
	// LooksGrouped is set if the number has one separator and three digits after
	// it. Only such a number can depend on the separator. If it still shows the
	// separator, as 0.305 does, it also shows how to read the others.
	LooksGrouped bool
}

// Examine returns the evidence in a number that consists of digits and
// separators. The number is in the given unit, or in n's own if that is nil.
func (n Number) Examine(digits string, unit *Unit) Evidence {
	at := strings.LastIndexAny(digits, ".,")
	if at < 0 {
		return Evidence{Separator: DecimalUnknown}
	}
	last, other := DecimalPoint, DecimalComma
	if digits[at] == ',' {
		last, other = other, last
	}
	asDecimal, asGrouped := interpretDigits(digits)
	if unit != nil {
		asDecimal, asGrouped = unit.To(n.Unit, asDecimal), unit.To(n.Unit, asGrouped)
	}
	e := Evidence{Separator: DecimalUnknown, LooksGrouped: len(digits)-at == len(".000")}
	// 45.000 may be out of range as thousands only because it is a mistake.
	isRound := strings.HasSuffix(digits, "000")
	switch {
	case math.IsNaN(asDecimal) && math.IsNaN(asGrouped):
		e.LooksGrouped = false
	case math.IsNaN(asDecimal):
		e.Separator = other
	case math.IsNaN(asGrouped):
		e.Separator = last
	case !isRound && (!n.inRange(asGrouped) || !n.isPlausible(asGrouped)):
		e.Separator = last
	case !n.isPlausible(asDecimal) && n.isPlausible(asGrouped):
		e.Separator = other
	}
	return e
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
	// Other columns are weak evidence here, because people who write 33.9 also
	// write 1.200 m.
	switch {
	case !n.isPlausible(r.asGrouped):
		return r.asDecimal, true
	case !n.isPlausible(r.asDecimal):
		return r.asGrouped, true
	case style.Decimal == DecimalUnknown, strings.HasSuffix(r.digits, "00"):
		// Round hundreds are far more often thousands than three decimals.
		return 0, false
	}
	other := "comma"
	if hasComma {
		other = "point"
	}
	style.Warn.Handle(diag.Errorf("",
		"%s is read as %s, because the other numbers use that decimal separator; if it means %s, add --decimal %s",
		diag.Quote(r.digits), n.format(r.asDecimal), n.format(r.asGrouped), other))
	return r.asDecimal, true
}
