package ewd

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Designation encodes the names of both ends of a runway in 16 bits (MGL_06,
// "Format données désignation Piste").
type Designation uint16

// The types of designation, in bits 12 to 15.
const (
	plainRunway   Designation = 0x0000 // 12/30
	leftRunway    Designation = 0x2000 // 12L/30R
	rightRunway   Designation = 0x3000 // 12R/30L
	helipad       Designation = 0x6000 // H1
	waterRunway   Designation = 0x7000 // 12W/30W
	compassRunway Designation = 0x8000 // NE/SW

	numberMask Designation = 0x0FFF
)

var (
	compassPoints = []string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"}
	// The format has only eight compass points, so the others map to the
	// nearest diagonal.
	intermediatePoints = map[string]string{
		"NNE": "NE",
		"ENE": "NE",
		"ESE": "SE",
		"SSE": "SE",
		"SSW": "SW",
		"WSW": "SW",
		"WNW": "NW",
		"NNW": "NW",
	}
	suffixes = map[Designation][2]string{
		plainRunway: {},
		leftRunway:  {"L", "R"},
		rightRunway: {"R", "L"},
		waterRunway: {"W", "W"},
	}
)

func (d Designation) split() (kind, number Designation) {
	if d >= compassRunway {
		return compassRunway, d % 8
	}
	return d &^ numberMask, d & numberMask
}

// Defined reports whether the specification gives d a meaning.
func (d Designation) Defined() bool {
	kind, number := d.split()
	if _, isNumbered := suffixes[kind]; isNumbered {
		return number >= 1 && number <= 36
	}
	if kind == helipad {
		return number >= 1
	}
	return kind == compassRunway
}

// String returns both ends, as in "12L/30R", or hexadecimal for a value that
// is not defined.
func (d Designation) String() string {
	kind, number := d.split()
	switch {
	case !d.Defined():
		return fmt.Sprintf("0x%04X", uint16(d))
	case kind == compassRunway:
		return compassPoints[number] + "/" + compassPoints[(number+4)%8]
	case kind == helipad:
		return "H" + strconv.Itoa(int(number))
	}
	text := append(quantity.AppendPadded(make([]byte, 0, 16), int(number), 2), suffixes[kind][0]...)
	text = append(text, '/')
	text = quantity.AppendPadded(text, int(number+17)%36+1, 2)
	return string(append(text, suffixes[kind][1]...))
}

// Heading returns the direction that the first end's name implies. A helipad
// has none.
func (d Designation) Heading() (degrees float64, ok bool) {
	kind, number := d.split()
	if kind == compassRunway {
		return 45 * float64(number), true
	}
	return 10 * float64(number), kind != helipad && d.Defined()
}

// reversed returns the same runway named from its other end.
func (d Designation) reversed() Designation {
	kind, number := d.split()
	switch kind {
	case compassRunway:
		return kind | (number+4)%8
	case helipad:
		return d
	case leftRunway, rightRunway:
		kind ^= leftRunway ^ rightRunway
	default:
	}
	return kind | ((number+17)%36 + 1)
}

// IsSame reports whether both name the same runway, from either end.
func (d Designation) IsSame(other Designation) bool { return d == other || d == other.reversed() }

// IsWater reports whether d names a water lane.
func (d Designation) IsWater() bool {
	kind, _ := d.split()
	return kind == waterRunway
}

// ParseDesignation parses a designation as people write it. It returns the
// nearest one that the format has, and whether that is exact.
func ParseDesignation(text string) (d Designation, exact bool, err error) {
	if digits, ok := strings.CutPrefix(text, "0x"); ok {
		if n, err := strconv.ParseUint(digits, 16, 16); err == nil {
			return Designation(n), true, nil
		}
	}
	first, second := cutEnds(text)
	d, exact, ok := NearestDesignation(first, second)
	unusable := func(end string) bool {
		_, _, ok := parseEnd(end)
		isUnreadable := !ok && strings.TrimSpace(end) != ""
		return isUnreadable || isMonth(end)
	}
	// Spreadsheets turn 01/19 into a date: Jan-19, 19-Jan or 01/19/2024.
	if !ok || unusable(first) || unusable(second) || strings.ContainsAny(second, "/-") {
		return 0, false, diag.Errorf("",
			"%s is not a runway designation; expected 09/27, 09L/27R, 09W/27W, NE/SW or H1 (in a spreadsheet, format the column as text)",
			diag.Quote(text))
	}
	return d, exact, nil
}

// cutEnds returns the names of the ends in a text such as "RWY 14/32" or "14 - 32".
func cutEnds(text string) (first, second string) {
	text = normalizeSeparators.Replace(strings.ToUpper(text))
	for _, word := range []string{"RUNWAY", "RWY", "RW", "PISTE", "PISTA", "BAHN", "BAAN"} {
		text = strings.ReplaceAll(text, word, "")
	}
	text = strings.Trim(text, " .:")
	if i := strings.IndexAny(text, "/-"); i >= 0 {
		return text[:i], strings.TrimSpace(text[i+1:])
	}
	if words := strings.Fields(text); len(words) == 2 && quantity.IsDigits(words[1][:1]) &&
		words[0] != "H" {
		return words[0], words[1]
	}
	return text, ""
}

func isMonth(s string) bool {
	_, err := time.Parse("Jan", s)
	return err == nil
}

// NearestDesignation returns the designation nearest to the names of two ends,
// and whether it is exact. Either name may be empty.
func NearestDesignation(first, second string) (d Designation, exact, ok bool) {
	d, exact, ok = parseEnd(first)
	other, otherExact, otherOK := parseEnd(second)
	if !ok {
		return other.reversed(), false, otherOK
	}
	if kind, _ := d.split(); kind == helipad {
		return d, exact && second == "", true
	}
	return d, exact && otherExact && other == d.reversed(), true
}

// DesignationOnHeading is like NearestDesignation, given the true heading of
// the first end. If the two names are not reciprocal, the heading decides which
// is right.
func DesignationOnHeading(first, second string, trueDeg float64) (d Designation, exact, ok bool) {
	d, exact, ok = NearestDesignation(first, second)
	if exact || !ok {
		return d, exact, ok
	}
	bySecond, _, hasSecond := NearestDesignation("", second)
	firstDeg, _ := d.Heading()
	secondDeg, hasHeading := bySecond.Heading()
	isNearer := math.Abs(geo.BearingDifference(secondDeg, trueDeg)) < math.Abs(geo.BearingDifference(firstDeg, trueDeg))
	if hasSecond && hasHeading && isNearer {
		return bySecond, false, true
	}
	return d, false, true
}

func parseEnd(name string) (d Designation, exact, ok bool) {
	name = strings.ToUpper(strings.TrimSpace(name))
	if rest, isPad := strings.CutPrefix(name, "H"); isPad || name == "PAD" {
		number, _, suffix := cutNumber(strings.TrimLeft(rest, " -"))
		if number > int(numberMask) {
			return 0, false, false
		}
		return helipad | Designation(max(1, number)), number > 0 && suffix == "", true
	}
	if number, digits, suffix := cutNumber(name); digits > 0 {
		return numberedEnd(number, digits, suffix)
	}
	if i := slices.Index(compassPoints, name); i >= 0 {
		return compassRunway | Designation(i), true, true
	}
	near := intermediatePoints[name]
	if near == "" && len(name) == 3 { // such as NEL
		near = name[:2]
	}
	i := slices.Index(compassPoints, near)
	return compassRunway | Designation(max(0, i)), false, i >= 0
}

func numberedEnd(number, digits int, suffix string) (d Designation, exact, ok bool) {
	exact = digits <= 2 && number > 0
	if digits == 3 && number <= 360 { // a heading in degrees
		number = (number + 5) / 10
	}
	if number == 0 {
		number = 36
	}
	if digits > 3 || number > 36 {
		return 0, false, false
	}
	switch suffix {
	case "L":
		d = leftRunway
	case "R":
		d = rightRunway
	case "W":
		d = waterRunway
	default:
		exact = exact && suffix == ""
	}
	return d | Designation(number), exact, true
}

func cutNumber(s string) (number, digits int, rest string) {
	rest = strings.TrimLeft(s, "0123456789")
	digits = len(s) - len(rest)
	number, _ = quantity.ParseDigits(s[:min(digits, 9)])
	return number, digits, strings.TrimSpace(rest)
}

var normalizeSeparators = strings.NewReplacer("–", "-", `\`, "/")
