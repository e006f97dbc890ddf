package quantity

import (
	"slices"
	"strings"
	"unicode"
)

// These words can accompany a measurement in a cell or a header without
// changing its value. They are stored in the form that letters returns.
var (
	// seaLevelWords are the abbreviations of "above sea level" in European
	// languages.
	seaLevelWords = strings.Fields(`msl amsl asl abovesealevel abovemsl abovemeansealevel sealevel qnh
üm uem ünn nn nhn ünhn übernn übermeer überm üa nap ngf slm snm npm oh öh mpy`)
	// prepositions come before a unit, as in "in metres".
	prepositions = strings.Fields("in en em i w v")
	// leadingWords come before a number.
	leadingWords = strings.Fields(`approx approximately about ca circa c etwa env aprox
elev elevation alt altitude length width freq frequency`)
)

// letters returns the letters of a text, in lower case.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// ParseQualifier parses the text after a field's name in a header, such as "(m
// MSL)" or "in Metern". It returns the unit of u's dimension that the text
// states, if any, and whether it recognised every word.
func (u *Unit) ParseQualifier(words string) (stated *Unit, ok bool) {
	if u == nil || strings.ContainsAny(words, "0123456789") {
		return nil, words == ""
	}
	rest := letters(words)
	for _, filler := range prepositions {
		if after, found := strings.CutPrefix(rest, filler); found && after != "" {
			if unit, ok := u.parseUnitAndDatum(after); ok && unit != nil {
				return unit, true
			}
		}
	}
	return u.parseUnitAndDatum(rest)
}

// parseUnitAndDatum parses a unit, a word for sea level, or both in either
// order.
func (u *Unit) parseUnitAndDatum(text string) (stated *Unit, ok bool) {
	if unit := u.Lookup(text); unit != nil || text == "" {
		return unit, true
	}
	if u.dimension != length {
		return nil, false
	}
	if text == "mnm" || text == "mnadm" { // Czech and Slovak for metres above sea level
		return Metres, true
	}
	if slices.Contains(seaLevelWords, text) {
		return nil, true
	}
	for _, datum := range seaLevelWords {
		before, isLast := strings.CutSuffix(text, datum)
		after, isFirst := strings.CutPrefix(text, datum)
		if unit := u.Lookup(before); isLast && unit != nil {
			return unit, true
		}
		if unit := u.Lookup(strings.TrimPrefix(after, "in")); isFirst && unit != nil {
			return unit, true
		}
	}
	return nil, false
}

// parseSuffix is like ParseQualifier, for the text after a number in a cell.
// There, a symbol such as % or ? is significant, and is rejected.
func (u *Unit) parseSuffix(words string) (stated *Unit, ok bool) {
	rest, inFeet := strings.CutPrefix(strings.ReplaceAll(words, "′", "'"), "'")
	isSign := func(r rune) bool {
		return !unicode.IsLetter(r) && !strings.ContainsRune(" ./()[]*†", r)
	}
	if u == nil || strings.ContainsFunc(rest, isSign) {
		return nil, false
	}
	stated, ok = u.ParseQualifier(rest)
	if inFeet {
		return Feet, ok && stated == nil && u.dimension == length
	}
	return stated, ok
}

func cutLeadingWords(text string) string {
	for {
		text = strings.TrimLeft(text, "~≈ ")
		rest := strings.TrimLeftFunc(text, unicode.IsLetter)
		if !slices.Contains(leadingWords, strings.ToLower(text[:len(text)-len(rest)])) {
			return text
		}
		text = strings.TrimLeft(strings.TrimPrefix(rest, "."), ":= ")
	}
}

// cutDualUnits splits "1200 ft (366 m)" or "1200 ft / 366 m".
func cutDualUnits(text string) (first, second string, ok bool) {
	at := strings.IndexAny(text, "(/")
	if at < 0 {
		return "", "", false
	}
	first = strings.TrimSpace(text[:at])
	second = strings.Trim(text[at+1:], " )")
	hasDigit := func(s string) bool { return strings.ContainsAny(s, "0123456789") }
	return first, second, hasDigit(first) && hasDigit(second) && !strings.ContainsAny(second, "(/")
}
