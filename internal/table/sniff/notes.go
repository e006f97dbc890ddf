package sniff

import (
	"slices"
	"strings"

	"avtool/internal/quantity"
	"avtool/internal/table/rows"
)

// This file reads units from notes such as "Elevations in feet, runway lengths in metres".

var (
	prepositions = strings.Fields("in en em are is")
	negations    = strings.Fields("not no nicht pas non não niet")
	pluralEnds   = []string{"", "s", "es", "n", "en"}
)

func noteWords(note *rows.Row) []string {
	const maxLength = 1000
	text := strings.Join(note.Texts(), " ")
	return words(text[:min(len(text), maxLength)])
}

// unitAt returns the unit that the word at an index names, or nil. A short word
// such as "m" counts only after a preposition.
func unitAt(parts []string, i int) *quantity.Unit {
	const shortestName = len("feet")
	if len(parts[i]) < shortestName && (i == 0 || !slices.Contains(prepositions, parts[i-1])) {
		return nil
	}
	return quantity.UnitNamed(parts[i])
}

func mentionsMetres(note *rows.Row) bool {
	parts := noteWords(note)
	for i := range parts {
		if unitAt(parts, i) == quantity.Metres {
			return true
		}
	}
	return false
}

// unitInNote returns the unit that a note gives for a term, or nil. A unit
// applies to the quantities that are named between it and the previous unit.
func unitInNote(note *rows.Row, t *term) *quantity.Unit {
	parts := noteWords(note)
	isNamed := false
	for i, word := range parts {
		unit := unitAt(parts, i)
		switch {
		case unit != nil && isNamed && t.info.Unit.Lookup(unit.String()) != nil:
			return unit
		case unit != nil, slices.Contains(negations, word):
			isNamed = false
		case t.isNamedBy(word):
			isNamed = true
		}
	}
	return nil
}

func (t *term) isNamedBy(word string) bool {
	return slices.ContainsFunc(t.aliases, func(a alias) bool {
		end, isStart := strings.CutPrefix(word, a.key)
		return isStart && slices.Contains(pluralEnds, end)
	})
}
