package sniff

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
)

// Penalties that are added to the rank of a match.
const (
	perQualifier = 200  // for each word after a coordinate's name, as in "Lat DMS"
	weakMatch    = 5000 // for a title that matches only in part, or rearranged, or whose rule is ambiguous
)

// stated is what a title says about its column's values.
type stated struct {
	unit       *quantity.Unit
	hemisphere byte
}

// match says that a title names a term.
type match struct {
	term *term
	stated
	alias *alias
	// rank is lower for a better match.
	rank int
	// item is the number in a title such as "Runway 2", or 0.
	item byte
}

// isLenient reports whether a bad cell under the title should only be a warning.
func (m *match) isLenient() bool {
	return m.rank >= weakMatch || m.alias.rule == lenient || m.alias.rule == needsUnit
}

// maxTitleLength keeps long cells from being examined as titles.
const maxTitleLength = 200

// words splits a title into lower-case words, at punctuation and at camel-case boundaries.
func words(title string) []string {
	var spaced strings.Builder
	last := ' '
	for _, r := range norm.NFC.String(title) {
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

// phrase is the words of a title, with and without their accents.
type phrase struct{ exact, folded []string }

func newPhrase(title string) phrase {
	p := phrase{exact: words(title)}
	for _, word := range p.exact {
		p.folded = append(p.folded, mapping.Fold(word))
	}
	return p
}

// without returns the phrase without the given words.
func (p phrase) without(folded []string) (rest phrase) {
	for i, word := range p.folded {
		if !slices.Contains(folded, word) {
			rest.exact = append(rest.exact, p.exact[i])
			rest.folded = append(rest.folded, word)
		}
	}
	return rest
}

// rotated returns the phrase with its first n words moved to the end.
func (p phrase) rotated(n int) phrase {
	return phrase{exact: slices.Concat(p.exact[n:], p.exact[:n]), folded: slices.Concat(p.folded[n:], p.folded[:n])}
}

// matchTitle returns the best match of a title with each term that it names.
func matchTitle(terms []*term, title string) (matches []match) {
	if len(title) > maxTitleLength {
		return nil
	}
	// The exact name of a field that is read means nothing else. This also keeps avtool's own wide tables fast.
	isNamed := func(t *term) bool { return t.group == "" && t.info.Name == title && !t.info.IsIgnored }
	if i := slices.IndexFunc(terms, isNamed); i >= 0 {
		terms = terms[i : i+1]
	}
	whole := newPhrase(title)
	unnumbered, item := cutItemNumber(title)
	var ofItem phrase
	if item != 0 {
		ofItem = newPhrase(unnumbered)
	}
	for _, t := range terms {
		p := whole
		isItemField := t.group != "" && !t.isTyped
		if isItemField || (t.isTyped && item != 0) {
			p = ofItem
		}
		if m, ok := t.match(p); ok {
			if t.group != "" {
				m.item = item
			}
			matches = append(matches, m)
		}
	}
	return matches
}

// cutItemNumber removes the only digit from a title such as "Length 2 (m)".
func cutItemNumber(title string) (rest string, item byte) {
	const digits = "0123456789"
	at := strings.IndexAny(title, digits)
	if at < 0 || at != strings.LastIndexAny(title, digits) {
		return title, 0
	}
	return title[:at] + " " + title[at+1:], title[at]
}

// match tries the phrase as it is. It then tries it without words such as
// "airport", and with its first words moved to the end, as for "West Longitude".
func (t *term) match(p phrase) (m match, ok bool) {
	const maxMovedWords = 3
	if len(p.exact) == 0 {
		return m, false
	}
	if m, ok = t.matchAliases(p); ok {
		return m, true
	}
	for _, form := range []phrase{p.without(t.context), p} {
		for n := 0; n < len(form.exact) && n <= maxMovedWords; n++ {
			if m, ok = t.matchAliases(form.rotated(n)); ok {
				m.rank += weakMatch
				return m, true
			}
		}
	}
	return m, false
}

// matchAliases prefers a match with the right accents, so that Élévation is not read as Elevation.
func (t *term) matchAliases(p phrase) (best match, found bool) {
	for _, isFolded := range []bool{false, true} {
		parts := p.exact
		if isFolded {
			parts = p.folded
		}
		key := strings.Join(parts, "")
		for i := range t.aliases {
			m, ok := t.matchAlias(&t.aliases[i], parts, key, isFolded)
			m.rank += i
			if ok && (!found || m.rank < best.rank) {
				best, found = m, true
			}
		}
		if found {
			break
		}
	}
	return best, found
}

func (t *term) matchAlias(a *alias, parts []string, key string, isFolded bool) (m match, ok bool) {
	name := a.key
	if isFolded {
		name = a.folded
	}
	rest, ok := strings.CutPrefix(key, name)
	if !ok {
		return m, false
	}
	m = match{term: t, alias: a}
	if isFolded || a.rule == ambiguous {
		m.rank = weakMatch
	}
	info := t.info
	switch {
	case rest == "" && info.Unit != nil && (a.title == info.Unit.String() || strings.HasSuffix(a.title, "_"+info.Unit.String())):
		m.unit = info.Unit
	case rest == "":
	case info.Axis != nil:
		qualifiers := wordsAfter(parts, name)
		isOther := func(word string) bool {
			return !info.Axis.Has(geo.Hemisphere(word)) && !slices.Contains(notationWords, word)
		}
		// The qualifiers must be whole words, so that the s of "Latitudes" is not read as south.
		ok = strings.Join(qualifiers, "") == rest && !slices.ContainsFunc(qualifiers, isOther)
		m.hemisphere = onlyHemisphere(qualifiers, *info.Axis)
		m.rank += perQualifier * len(qualifiers)
	default:
		m.unit, ok = info.Unit.ParseQualifier(rest)
	}
	return m, ok
}

// wordsAfter returns the words that follow those which make up a key.
func wordsAfter(parts []string, key string) []string {
	for len(parts) > 0 && key != "" {
		key = key[min(len(key), len(parts[0])):]
		parts = parts[1:]
	}
	return parts
}

// notationWords describe a coordinate's notation, which its cells show too.
var notationWords = strings.Fields(`deg degrees degree grad dec decimal dezimal dd ddd dm dms ddm ddmm
ddmmss dddmm dddmmss mm mmm mmss ss wgs wgs84 84 in en gps grados graus gradi degrés décimal decimales`)

// onlyHemisphere returns the hemisphere among the words, unless they have both, as in "N/S".
func onlyHemisphere(parts []string, axis geo.Axis) (only byte) {
	for i, word := range parts {
		isSeconds := word == "s" && i > 0 && parts[i-1] == "m"
		if hemisphere := geo.Hemisphere(word); axis.Has(hemisphere) && !isSeconds {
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

// unitInTitle returns the unit in any title of a column that is known to be the
// field's. It also returns any unrecognised words in brackets, which may be a unit.
func unitInTitle(title string, info *record.FieldInfo) (unit *quantity.Unit, unknown string) {
	const maxWords = 12
	parts := words(title)
	parts = parts[max(0, len(parts)-maxWords):]
	_, inBrackets, _ := strings.Cut(strings.ReplaceAll(title, "[", "("), "(")
	inBrackets = strings.TrimRight(inBrackets, ")] ")
	hasFactor := strings.ContainsAny(inBrackets, "0123456789") && !strings.Contains(inBrackets, "84")
	switch {
	case info.IsFreeText, info.Axis != nil, slices.Contains(defaultQualifiers, record.NormalizeName(inBrackets)):
		return nil, ""
	case info.Unit == nil, hasFactor:
		return nil, inBrackets
	}
	// The longest run of words wins, so that the M of "ü. M." is not read as metres.
	for size := len(parts); size > 0; size-- {
		for start := len(parts) - size; start >= 0; start-- {
			unit, ok := info.Unit.ParseQualifier(strings.Join(parts[start:start+size], ""))
			if ok && unit != nil {
				return unit, ""
			}
			if ok {
				return unitInTitle(strings.Join(slices.Delete(parts, start, start+size), " "), info)
			}
		}
	}
	return nil, inBrackets
}
