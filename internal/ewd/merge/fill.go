package merge

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// Differences between two lists that exceed these limits are reported as
// conflicts.
const (
	conflictDistanceM   = 1000
	conflictElevationFt = 50
)

// fill adds a row's values to its airport, without erasing any.
func (mg *merger) fill(m match) {
	e, row := m.airport, m.row
	e.Record(m.change())
	e.Changes = append(e.Changes, row.Changes...)
	e.Notes = append(e.Notes, row.Notes...)
	e.absorb(row)
	mg.resolveIdent(e, row)
	if specificity(row.Kind) > specificity(e.Kind) {
		e.Kind = row.Kind
	}
	mg.fillNameAndPosition(m)
	if row.ElevationFt.V == 0 && row.HasNote(ewd.ElevationUnknown) {
		row.ElevationFt.OK = false
		row.RemoveNote(ewd.ElevationUnknown)
	}
	e.fillParts(&row.Airport, row.Origin == source.Informal)
	e.RemoveStaleUnsurveyedNotes()
	e.fillElevation(row)
	if !e.hasRow(isUserData) {
		e.RevalidateApproaches()
	}
}

// resolveIdent keeps a standard ident. Otherwise it assigns the best code that
// either list has.
func (mg *merger) resolveIdent(e, row *entry) {
	if isUserData(row) {
		mg.idents.aliases[row.Ident] = e
	}
	if e.rank.isStandard() || e.rank == unhyphenated || row.Origin == source.Informal {
		return
	}
	mg.idents.release(e)
	if !isUserData(row) || !mg.idents.claim(e, row.Ident, userIdent) {
		mg.idents.assign(e)
		return
	}
	mg.idents.assign() // This reassigns any airport that just lost the ident.
}

// specificity ranks kinds by how informative they are. Airfield is every list's
// default, and the FAA's MediumAirport is only inferred from its tower.
func specificity(k ewd.Kind) int {
	switch k {
	case ewd.Unspecified:
		return 0
	case ewd.Airfield:
		return 1
	case ewd.MajorAirport:
		return 3
	default:
		return 2
	}
}

func (mg *merger) fillNameAndPosition(m match) {
	e, row := m.airport, m.row
	kept, other := e.Position, row.Position
	if row.Origin == source.Official {
		kept, other = other, kept
		e.Name = cmp.Or(row.Name, e.Name)
		if e.Position != kept {
			e.Position = kept
			mg.places.add(e)
		}
	}
	e.Name = cmp.Or(e.Name, row.Name)
	if m.metres > conflictDistanceM {
		e.recordConflict("position", report.Position(other), report.Position(kept),
			distanceText(m.metres)+" apart")
	}
}

func (e *entry) fillElevation(row *entry) {
	earlier, later := e.ElevationFt, row.ElevationFt
	if earlier.V == 0 && e.HasNote(ewd.ElevationUnknown) {
		earlier.OK = false
	}
	// SeeYou files use 0 for an unknown elevation.
	isPlaceholder := row.Origin == source.Informal && later.V == 0
	isUnreliable := row.HasBorrowedElevation || isPlaceholder
	keepsEarlier := earlier.OK && isUnreliable
	if !later.OK || keepsEarlier {
		return
	}
	e.ElevationFt = later
	if !earlier.OK {
		e.RemoveNote(ewd.ElevationUnknown)
		return
	}
	isContradicted := func(r ewd.Runway) bool { return r.ValidateApproach(&e.Airport) != nil }
	if slices.ContainsFunc(e.Runways, isContradicted) {
		e.ElevationFt = earlier // The approach data confirms the earlier value.
		earlier, later = later, earlier
	}
	if math.Abs(float64(earlier.V)-float64(later.V)) > conflictElevationFt {
		e.recordConflict("elevation_ft", report.Feet(earlier.V), report.Feet(later.V), "")
	}
}

// recordConflict records that two lists disagree, and which value was kept.
func (e *entry) recordConflict(field, dropped, kept, detail string) {
	e.Record(report.Change{Field: field, Old: dropped, New: kept, Reason: report.Conflict, Detail: detail})
}

// fillParts merges runways, frequencies and sections. Set approximate if the
// runways' designations were derived from a direction.
func (e *entry) fillParts(later *ewd.Airport, approximate bool) {
	e.fillRunways(later.Runways, approximate)
	e.fillFrequencies(later.Frequencies)
	for _, s := range later.Sections {
		if !hasSection(e.Sections, s) {
			e.Sections = append(e.Sections, s)
		}
	}
}

// hasSection compares texts as they would be written, because a list may be
// merged with a file that was built from it.
func hasSection(sections []ewd.Section, s ewd.Section) bool {
	words := func(text string) []string { return strings.Fields(fit.SectionText(text)) }
	return slices.ContainsFunc(sections, func(other ewd.Section) bool {
		return other.Type == s.Type && bytes.Equal(other.Data, s.Data) &&
			slices.Equal(words(other.Text), words(s.Text))
	})
}

// matchGreedily returns, for each later item, the index of its earlier match or
// -1. It takes the cheapest pairs first.
func matchGreedily(earlier, later int, weigh func(i, j int) (cost float64, ok bool)) (matches []int) {
	type option struct {
		i, j int
		cost float64
	}
	var options []option
	for j := range later {
		for i := range earlier {
			if cost, ok := weigh(i, j); ok {
				options = append(options, option{i: i, j: j, cost: cost})
			}
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
	matches = slices.Repeat([]int{-1}, later)
	for _, o := range options {
		if matches[o.j] < 0 && !slices.Contains(matches, o.i) {
			matches[o.j] = o.i
		}
	}
	return matches
}
