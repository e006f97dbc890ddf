package record

import (
	"slices"
	"strings"
	"unicode"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// TitleMatch is what a column's title says about its values.
type TitleMatch struct {
	Unit       *quantity.Unit
	Hemisphere byte
	// Rank is how well the title matches the field. Lower is better.
	Rank int
}

// Match reports whether a title names the field, and what else it states.
func (f *Field[T]) Match(title string) (best TitleMatch, found bool) {
	key := NormalizeName(title)
	names := slices.Concat([]string{f.name, f.baseName()}, f.aliases, f.unitAliases)
	for rank, name := range names {
		stated, ok := f.matchName(name, title, key)
		stated.Rank += rank
		needsUnit := rank >= len(names)-len(f.unitAliases)
		if ok && (stated.Unit != nil || !needsUnit) && (!found || stated.Rank < best.Rank) {
			best = stated
			found = true
		}
	}
	return best, found
}

// qualifiedRank ranks a title like "Lat DMS" or "Lat N/S" below any plain name
// of a coordinate.
const qualifiedRank = 100

func (f *Field[T]) matchName(name, title, key string) (stated TitleMatch, ok bool) {
	rest, ok := strings.CutPrefix(key, NormalizeName(name))
	switch {
	case !ok:
	case rest == "":
		if f.unit != nil && strings.HasSuffix(name, f.unit.String()) {
			stated.Unit = f.unit
		}
	case f.axis != nil:
		words := wordsAfter(title, NormalizeName(name))
		stated.Hemisphere, ok = f.hemisphereIn(words, rest)
		stated.Rank = qualifiedRank * len(words)
	default:
		stated.Unit, ok = f.unit.ParseQualifier(rest)
	}
	return stated, ok
}

// IsNativeName reports whether a title is exactly avtool's name for the field,
// in any unit.
func (f *Field[T]) IsNativeName(title string) bool {
	unit, hasStem := strings.CutPrefix(title, f.baseName()+"_")
	hasOtherUnit := hasStem && f.unit.Lookup(unit) != nil
	return title == f.name || hasOtherUnit
}

// Words splits a title at punctuation and at camel-case boundaries.
func Words(title string) []string {
	var spaced strings.Builder
	last := ' '
	for _, r := range title {
		if unicode.IsLower(last) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		last = r
	}
	isBreak := func(r rune) bool {
		isPunctuation := !unicode.IsLetter(r) && !unicode.IsDigit(r)
		return isPunctuation || r == 'º'
	}
	return strings.FieldsFunc(strings.ToLower(spaced.String()), isBreak)
}

// wordsAfter returns the words of a title after those that make up a key.
func wordsAfter(title, key string) []string {
	words := Words(title)
	for len(words) > 0 && key != "" {
		key = key[min(len(key), len(words[0])):]
		words = words[1:]
	}
	return words
}

// coordinateWords describe a coordinate's notation. They can be ignored,
// because the cells show it.
var coordinateWords = strings.Fields(`deg degrees degree grad dec decimal dezimal dd dm dms ddm ddmm
ddmmss dddmm dddmmss mm mmm ss wgs wgs84 84 in en gps`)

// hemisphereIn parses the words after a coordinate's name. It also takes their
// normalized text, so that the s of "Latitudes" is not read as south.
func (f *Field[T]) hemisphereIn(words []string, key string) (hemisphere byte, ok bool) {
	if strings.Join(words, "") != strings.ReplaceAll(key, "º", "") {
		return 0, false
	}
	isOther := func(word string) bool {
		return !f.axis.Has(geo.Hemisphere(word)) && !slices.Contains(coordinateWords, word)
	}
	return f.onlyHemisphere(words), !slices.ContainsFunc(words, isOther)
}

// onlyHemisphere returns the hemisphere among words, unless they have both, as in "N/S".
func (f *Field[T]) onlyHemisphere(words []string) (only byte) {
	for i, word := range words {
		isSeconds := word == "s" && i > 0 && words[i-1] == "m"
		if hemisphere := geo.Hemisphere(word); f.axis.Has(hemisphere) && !isSeconds {
			if only != 0 && only != hemisphere {
				return 0
			}
			only = hemisphere
		}
	}
	return only
}

// defaultQualifiers only restate the default for a time or a code.
var defaultQualifiers = []string{"utc", "gmt", "z", "hhmm", "hhmmss", "hex", "icao"}

// NeedsUnit reports whether a title is one of the aliases that need a stated
// unit.
func (f *Field[T]) NeedsUnit(title string) bool {
	return slices.ContainsFunc(f.unitAliases, func(name string) bool { return NormalizeName(name) == NormalizeName(title) })
}

// ParseTitle returns what a title states, for a column that the user has mapped
// to the field. It also returns any unrecognised words in brackets, which may
// be a unit.
func (f *Field[T]) ParseTitle(title string) (stated TitleMatch, unknown string) {
	const mostWords = 12
	words := Words(title)
	words = words[max(0, len(words)-mostWords):]
	_, inBrackets, _ := strings.Cut(strings.ReplaceAll(title, "[", "("), "(")
	inBrackets = strings.TrimRight(inBrackets, ")] ")
	switch {
	case f.axis != nil:
		stated.Hemisphere = f.onlyHemisphere(words)
		if !strings.Contains(strings.ToLower(inBrackets), "d.m") { // as in DD.MMSS
			inBrackets = ""
		}
		return stated, inBrackets
	case f.unit == nil && (f.IsFreeText() || slices.Contains(defaultQualifiers, NormalizeName(inBrackets))):
		return stated, ""
	case f.unit == nil,
		strings.ContainsAny(inBrackets, "0123456789") && !strings.Contains(inBrackets, "84"):
		return stated, inBrackets
	}
	// The longest matching run of words wins, so that the M of "ü. M." is not
	// read as metres.
	for size := len(words); size > 0; size-- {
		for start := len(words) - size; start >= 0; start-- {
			unit, ok := f.unit.ParseQualifier(strings.Join(words[start:start+size], ""))
			if ok && unit != nil {
				return TitleMatch{Unit: unit}, ""
			}
			if ok {
				words = slices.Delete(words, start, start+size)
				return f.ParseTitle(strings.Join(words, " "))
			}
		}
	}
	return stated, inBrackets
}
