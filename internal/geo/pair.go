package geo

import (
	"strings"
	"unicode/utf8"

	"avtool/internal/diag"
)

// SplitPair splits a text that holds both coordinates. Hemisphere letters
// decide which is which; without them, lonFirst does.
func SplitPair(text string, lonFirst bool) (lat, lon string, err error) {
	inner := strings.TrimSpace(text)
	if rest, isWKT := strings.CutPrefix(strings.ToUpper(inner), "POINT"); isWKT {
		inner = rest
		lonFirst = true
	}
	first, second, ok := splitInTwo(strings.Trim(inner, " ()[]"))
	if !ok {
		return "", "", diag.Errorf("", "%s is not a pair of coordinates; expected a value like -33.974, 18.604",
			diag.Quote(text))
	}
	first = strings.Trim(first, pairSeparators)
	second = strings.Trim(second, pairSeparators)
	if _, hemisphere := cutHemisphere(first); hemisphere != 0 {
		lonFirst = Longitude.Has(hemisphere)
	}
	if lonFirst {
		return second, first, nil
	}
	return first, second, nil
}

const pairSeparators = " \t\n\u00a0,;/|"

// splitInTwo tries the least ambiguous separators first, because a comma or a
// space can also occur inside a coordinate.
func splitInTwo(text string) (first, second string, ok bool) {
	if at := secondCoordinateStart(text); at > 0 {
		return text[:at], text[at:], true
	}
	for _, separator := range []string{";", "/", "|", "\n", ", "} {
		if strings.Count(text, separator) == 1 {
			return strings.Cut(text, separator)
		}
	}
	words := strings.Fields(text)
	// Both "48,5" and "48 30" can be a single coordinate.
	isTwoNumbers := strings.ContainsAny(text, ".°")
	switch {
	case strings.Count(text, ",") == 1 && isTwoNumbers:
		return strings.Cut(text, ",")
	case len(words) == 2 && isDecimal(words[0]):
		return words[0], words[1], true
	case strings.Count(text, "°") == 2:
		at := strings.LastIndexAny(text[:strings.LastIndex(text, "°")], pairSeparators)
		return text[:max(0, at)], text[at+1:], at > 0
	}
	return "", "", false
}

func isDecimal(word string) bool { return strings.ContainsAny(word, ".,") }

// secondCoordinateStart returns the offset of the second coordinate in a text
// such as "33 58 S 18 36 E" or "S33 58 E18 36", or 0.
func secondCoordinateStart(text string) int {
	var found [][2]int
	for at := 0; at < len(text); {
		rest := strings.TrimLeftFunc(text[at:], isWordLetter)
		end := len(text) - len(rest)
		word := text[at:end]
		isSeconds := word == "s" && strings.Contains(text[:at], "m")
		if Hemisphere(word) != 0 && !isSeconds {
			found = append(found, [2]int{at, end})
		}
		_, size := utf8.DecodeRuneInString(rest)
		at = end + size
	}
	switch {
	case len(found) != 2:
		return 0
	case found[0][0] == 0:
		return found[1][0]
	}
	return found[0][1]
}
