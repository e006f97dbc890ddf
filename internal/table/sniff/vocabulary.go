package sniff

import (
	"slices"
	"strings"

	"avtool/internal/record"
	"avtool/internal/table/mapping"
)

// Vocabulary recognises the titles of the tables that a command reads.
type Vocabulary struct {
	targets []*mapping.Target
	terms   map[*mapping.Target][]*term
	// mapped holds the keys of the titles that the user has named.
	mapped map[string]bool
}

// NewVocabulary returns the vocabulary of the targets, in order of preference.
func NewVocabulary(targets ...*mapping.Target) *Vocabulary {
	return &Vocabulary{targets: targets, terms: map[*mapping.Target][]*term{}, mapped: map[string]bool{}}
}

// Add makes a title known, because the user has mapped it.
func (v *Vocabulary) Add(title string) {
	if key := titleKey(title); key != "" {
		v.mapped[key] = true
	}
}

// titleKey is what two titles have in common if mapping.Header.Index takes one for the other.
func titleKey(title string) string { return record.NormalizeName(mapping.Fold(title)) }

func (v *Vocabulary) termsOf(target *mapping.Target) []*term {
	if v.terms[target] == nil {
		v.terms[target] = termsOf(target)
	}
	return v.terms[target]
}

// firstMatch returns a match of the title in the first target that has one.
func (v *Vocabulary) firstMatch(title string) (m match, ok bool) {
	for _, target := range v.targets {
		if matches := matchTitle(v.termsOf(target), title); matches != nil && !target.IsExplicit {
			return slices.MinFunc(matches, func(a, b match) int { return a.rank - b.rank }), true
		}
	}
	return m, false
}

// Knows reports whether a title names a field.
func (v *Vocabulary) Knows(title string) bool {
	if isNumeric(title) && len(v.mapped) == 0 {
		return false
	}
	_, isField := v.firstMatch(title)
	return isField || v.mapped[titleKey(title)] || v.namesPair(title)
}

func (v *Vocabulary) namesPair(title string) bool {
	_, isPair := pairTitle(title)
	return isPair && slices.ContainsFunc(v.targets, (*mapping.Target).HasPosition)
}

// IsField reports whether a name can be the FIELD of an Override.
func (v *Vocabulary) IsField(name string) bool {
	hasField := func(target *mapping.Target) bool { return matchTitle(v.termsOf(target), name) != nil }
	return slices.ContainsFunc(v.targets, hasField) || v.namesPair(name)
}

// matchColumn returns the matches of a column's title. If the whole title has
// none, it tries the parts of a two-row title, and the end of a dotted JSON key.
func matchColumn(terms []*term, h *mapping.Header, column int) []match {
	title := h.Titles[column]
	if matches := matchTitle(terms, title); matches != nil {
		return matches
	}
	if h.Lower != nil {
		return matchParts(terms, h.Upper[column], h.Lower[column])
	}
	at := strings.LastIndexByte(title, '.')
	if at < 0 || h.Row > 0 {
		return nil
	}
	// The end of country.name is not the record's name, but that of location.lat is its latitude.
	return weakened(slices.DeleteFunc(matchTitle(terms, title[at+1:]), func(m match) bool { return m.term.info.Axis == nil }))
}

func matchParts(terms []*term, upper, lower string) []match {
	above := matchTitle(terms, upper)
	if below := matchTitle(terms, lower); below != nil {
		if len(above) > 0 && above[0].term == below[0].term && below[0].unit == nil {
			return above // One row translates the other.
		}
		return weakened(below)
	}
	// The lower part may only repeat the unit of the upper one.
	return slices.DeleteFunc(above, func(m match) bool {
		unit, _ := m.term.info.Unit.ParseQualifier(lower)
		return m.unit == nil || unit != m.unit
	})
}

func weakened(matches []match) []match {
	for i := range matches {
		matches[i].rank += weakMatch
	}
	return matches
}

var pairWords = strings.Fields(`coordinates coordinate coords coord position pos location gps wkt geometry
koordinaten coordonnées coordonnees coordenadas coordinaten koordinater`)

// pairTitle reports whether a title such as "Coordinates" or "Lon/Lat" names both
// coordinates. It returns the order, if the title states one.
func pairTitle(title string) (order *mapping.Order, isPair bool) {
	key := record.NormalizeName(title)
	lat := strings.Index(key, "lat")
	lon := max(strings.Index(key, "lon"), strings.Index(key, "lng"))
	parts := words(title)
	otherMeanings := []string{"code", "format", "source", "accuracy", "name", "fix"}
	hasPairWord := len(parts) > 0 && slices.Contains(pairWords, parts[0]) &&
		!slices.Contains(otherMeanings, parts[len(parts)-1])
	hasBoth := lat >= 0 && lon >= 0
	switch {
	case !hasBoth:
		return nil, hasPairWord
	case lon < lat:
		return new(mapping.LongitudeFirst), hasPairWord || lon == 0
	}
	return new(mapping.LatitudeFirst), hasPairWord || lat == 0
}
