package quantity

import (
	"math"
	"strings"
)

// Marks is what is known of a file's decimal mark. It settles numbers such as
// 1,200 and 1.200, which are a thousand times apart in two conventions.
type Marks uint8

// What a file, or its user, has shown of the decimal mark.
const (
	PointMarks   Marks = iota // it is a point for sure, as in JSON
	UnknownMarks              // nothing yet
	PointSeen                 // other cells have a decimal point
	CommaSeen                 // other cells have a decimal comma
	CommaMarks                // the user said that it is a comma
)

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
	return PointSeen
}

// HasThreeDecimals reports whether a cell such as 152.400 or 0.500, which cannot
// be thousands of n, shows that its column is written with three decimals.
func (n Number) HasThreeDecimals(cell string) bool {
	_, fraction, _ := strings.Cut(cell, ".")
	if _, isPlain := Plain(cell); !isPlain || len(fraction) != 3 {
		return false
	}
	_, asGrouped := readings(cell)
	return math.IsNaN(asGrouped) || !n.holds(asGrouped) && fraction != "000"
}

// twoReadings is a number whose one mark could be the decimal one, or group thousands.
type twoReadings struct {
	digits               string
	asDecimal, asGrouped float64
}

// choose returns what such a number means, or false if that is open.
func (n Number) choose(r twoReadings, style Style) (v float64, ok bool) {
	hasComma := strings.Contains(r.digits, ",")
	saysPoint := style.Marks == PointMarks || style.Marks == PointSeen
	isWhole := n.Places == 0
	markGroups := hasComma && saysPoint || !hasComma && style.Marks >= CommaSeen
	switch {
	case markGroups && (isWhole || n.holds(r.asGrouped)):
		return r.asGrouped, true
	case !n.holds(r.asGrouped), style.Marks == PointMarks, style.Marks == CommaMarks:
		return r.asDecimal, true
	case !isWhole && (!hasComma || style.Marks == CommaSeen):
		return r.asDecimal, true
	case n.PrintsDecimals && style.IsOwnName && !hasComma && !strings.HasSuffix(r.digits, "0"):
		return r.asDecimal, true
	}
	// Other cells prove little here: people who write 33.9 also write 1.200 m.
	switch {
	case !n.isUsual(r.asGrouped):
		return r.asDecimal, true
	case !n.isUsual(r.asDecimal):
		return r.asGrouped, true
	}
	return 0, false
}
