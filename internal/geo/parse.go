package geo

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// Axis is latitude or longitude.
type Axis struct {
	Name               string
	Limit              float64
	Width              int // digits of the degrees in packed forms
	Positive, Negative byte
}

// The two axes.
var (
	Latitude  = Axis{Name: "latitude", Limit: 90, Width: 2, Positive: 'N', Negative: 'S'}
	Longitude = Axis{Name: "longitude", Limit: 180, Width: 3, Positive: 'E', Negative: 'W'}
)

// Parse reads a coordinate in decimal degrees, degrees and minutes, or with
// seconds; with a sign or a hemisphere before or after; or packed, as 453000N.
func (a Axis) Parse(text string) (float64, error) {
	v, ok := quantity.ParseFloat(text)
	if !ok {
		var err error
		if v, err = a.parseSexagesimal(text); err != nil {
			return 0, err
		}
	}
	if math.Abs(v) <= a.Limit {
		return v, nil
	}
	hint := ""
	if a == Latitude && math.Abs(v) <= Longitude.Limit {
		hint = " (are latitude and longitude swapped?)"
	}
	return 0, diag.Errorf("", "%s is out of range; use -%g to %g degrees%s",
		strings.Trim(diag.Quote(text), `"`), a.Limit, a.Limit, hint)
}

func (a Axis) parseSexagesimal(text string) (float64, error) {
	bad := func(why string) error {
		return diag.Errorf("", "%s is not a %s: %s", diag.Quote(text), a.Name, why)
	}
	const forms = "expected a value like -33.974, 33 58.44 S or 33°58'26\"S"

	s, hemisphere := cutHemisphere(unitWords.Replace(strings.TrimSpace(text)))
	s, negative := cutSign(s)
	numbers := strings.FieldsFunc(strings.ReplaceAll(s, ",", "."), isSeparator)
	if len(numbers) == 1 && hemisphere != 0 {
		numbers = a.splitPacked(numbers[0])
	}
	mayHideSign := hemisphere == 0 && hasStrayMinus(s)
	if len(numbers) == 0 || len(numbers) > 3 || skipsMinutes(s, len(numbers)) ||
		mayHideSign {
		return 0, bad(forms)
	}
	degrees := 0.0
	for i, number := range numbers {
		whole, fraction, hasFraction := strings.Cut(number, ".")
		hasEarlyFraction := hasFraction && i < len(numbers)-1
		if !quantity.IsDigits(whole+fraction) || hasEarlyFraction {
			return 0, bad(forms)
		}
		v, err := strconv.ParseFloat(number, 64)
		// Rounding turns 59.7 seconds into 60, and 59.997 minutes into 60.00.
		mayBeRounded := i == 2 || hasFraction
		overflows := i > 0 && (v > 60 || (v == 60 && !mayBeRounded))
		if err != nil || overflows {
			return 0, bad("minutes and seconds must be under 60")
		}
		degrees += v / math.Pow(60, float64(i))
	}
	switch {
	case hemisphere == EastOrWest && a == Longitude:
		return 0, bad("O is east in some languages and west in others; write E or W, or state the hemisphere in a mapping")
	case hemisphere != 0 && hemisphere != a.Positive && hemisphere != a.Negative:
		return 0, bad("latitude and longitude look swapped")
	case negative && hemisphere != 0:
		return 0, bad("give a minus sign or a hemisphere, not both")
	case negative || hemisphere == a.Negative:
		return -degrees, nil
	}
	return degrees, nil
}

var unitWords = strings.NewReplacer("deg", "°", "min", "'", "sec", `"`)

func cutSign(s string) (rest string, negative bool) {
	for _, minus := range [...]string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(s, minus); ok {
			return rest, true
		}
	}
	return strings.TrimPrefix(s, "+"), false
}

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(`°º˚^d'′’‘´m"″”“s:-`, r)
}

// skipsMinutes detects a text like 33°26", whose second number is not minutes.
func skipsMinutes(s string, numbers int) bool {
	lacksMinutes := numbers < 3 && strings.ContainsAny(s, `"″”`)
	lacksDegrees := numbers < 2 && strings.ContainsAny(s, "'′’m")
	return lacksMinutes ||
		lacksDegrees
}

// hasStrayMinus detects a text like 110.5-, whose hyphen is not between two
// numbers and may be a sign.
func hasStrayMinus(s string) bool {
	between := strings.TrimFunc(s, func(r rune) bool { return !unicode.IsDigit(r) })
	return strings.Count(s, "-") > strings.Count(between, "-")
}

// splitPacked splits DDMM.mmm or DDMMSS.s. It returns nil if the length fits
// neither.
func (a Axis) splitPacked(number string) []string {
	whole, _, _ := strings.Cut(number, ".")
	switch n := len(whole); {
	case n <= 3:
		return []string{number}
	case n <= a.Width+2:
		return []string{number[:n-2], number[n-2:]}
	case n >= 6 && n <= a.Width+4:
		return []string{number[:n-4], number[n-4 : n-2], number[n-2:]}
	}
	return nil
}

// ParsePoint reads "LAT,LON".
func ParsePoint(text string) (Point, error) {
	v, err := parseList(text, "LAT,LON", Latitude, Longitude)
	if err != nil {
		return Point{}, err
	}
	return Point{Lat: v[0], Lon: v[1]}, nil
}

func parseList(text, form string, axes ...Axis) ([]float64, error) {
	separator := ","
	if strings.Contains(text, ";") {
		separator = ";"
	}
	parts := strings.Split(text, separator)
	if len(parts) != len(axes) {
		return nil, diag.Errorf("", "%s is not of the form %s", diag.Quote(text), form)
	}
	values := make([]float64, len(axes))
	for i, axis := range axes {
		var err error
		if values[i], err = axis.Parse(strings.TrimSpace(parts[i])); err != nil {
			return nil, err
		}
	}
	return values, nil
}
