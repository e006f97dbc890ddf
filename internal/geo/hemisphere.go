package geo

import (
	"strings"
	"unicode"

	"avtool/internal/diag"
)

// hemispheres holds the words for each hemisphere in European languages, in
// lower case.
var hemispheres = map[byte]string{
	'N':        "n north nord norte noord nb northern nördl nördlich nördliche",
	'S':        "s south süd sued sud sur sul syd zuid z zb southern südl südlich südliche",
	'E':        "e east ost est este leste oost øst öst ø ö eastern östl östlich östliche",
	'W':        "w west ouest oeste ovest vest väst v western westl westlich westliche",
	EastOrWest: "o",
}

// EastOrWest is the letter O, which is Ost in German and Ouest in French.
const EastOrWest = 'O'

// Hemisphere returns the letter of the hemisphere that a word names, or 0.
func Hemisphere(word string) byte { return hemisphereOfWord[strings.ToLower(word)] }

var hemisphereOfWord = func() map[string]byte {
	letters := map[string]byte{}
	for letter, words := range hemispheres {
		for word := range strings.FieldsSeq(words) {
			letters[word] = letter
		}
	}
	return letters
}()

// Has reports whether a hemisphere belongs to the axis.
func (a Axis) Has(hemisphere byte) bool {
	isAmbiguousLongitude := hemisphere == EastOrWest && a == Longitude
	return hemisphere == a.Positive || hemisphere == a.Negative ||
		isAmbiguousLongitude
}

func cutHemisphere(s string) (rest string, hemisphere byte) {
	if s == "" {
		return s, 0
	}
	if rest = strings.TrimLeftFunc(s, isWordLetter); rest != s {
		if hemisphere = Hemisphere(s[:len(s)-len(rest)]); hemisphere != 0 {
			return strings.TrimSpace(rest), hemisphere
		}
	}
	// In 33d58m26s the s is for seconds.
	isSeconds := strings.HasSuffix(s, "s") && strings.Contains(s, "m") && strings.Count(s, "s") == 1
	rest = strings.TrimRightFunc(s, isWordLetter)
	word := s[len(rest):]
	if len(word) == 2 && strings.IndexByte("dms", word[0]) >= 0 { // as in 26sS
		rest, word = s[:len(s)-1], word[1:]
	}
	if hemisphere = Hemisphere(word); hemisphere == 0 || isSeconds {
		return s, 0
	}
	return strings.TrimSpace(rest), hemisphere
}

// isWordLetter excludes the ordinal indicator º, which people type for the
// degree sign.
func isWordLetter(r rune) bool { return unicode.IsLetter(r) && r != 'º' }

// ParseInHemisphere is like Parse, for a column whose header states a
// hemisphere. Pass 0 if it states none.
func (a Axis) ParseInHemisphere(text string, hemisphere byte) (float64, error) {
	if hemisphere == 0 {
		return a.Parse(text)
	}
	rest, own := cutHemisphere(text)
	_, isNegative := cutSign(rest)
	switch {
	case own == EastOrWest && hemisphere != EastOrWest && a.Has(hemisphere) && a == Longitude:
		return a.Parse(rest + " " + string(hemisphere))
	case own != 0, isNegative && hemisphere == a.Positive:
		return a.Parse(text)
	case isNegative && hemisphere == a.Negative:
		return 0, diag.Errorf("",
			"%s is negative, but its header already says %c; remove the minus sign or the hemisphere", diag.Quote(text), hemisphere)
	}
	return a.Parse(text + " " + string(hemisphere))
}

// HemisphereOf returns the letter of the hemisphere that a coordinate states, or 0.
func HemisphereOf(text string) byte {
	_, hemisphere := cutHemisphere(text)
	return hemisphere
}
