package merge

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
)

// replace replaces an airport with a row, and records everything that is lost.
func (mg *merger) replace(m match) {
	earlier, later := m.airport, m.row
	for _, change := range earlier.Changes {
		if change.Reason.IsMergeReason() {
			later.Record(change)
		}
	}
	change := m.change()
	change.Reason = report.Replaced
	later.Record(change)
	if m.metres > maxCodeMatchM {
		later.Record(report.Change{
			Field:  "position",
			Old:    report.Position(earlier.Position),
			New:    report.Position(later.Position),
			Reason: report.ReplacedDistant,
			Detail: earlier.label() + " was " + distanceText(m.metres) + " away",
		})
		if later.Country == "" {
			// The user's strip must not be filtered out by the country of a
			// distant airport with the same ident.
			earlier.clearCountry()
		}
	}
	if m.metres <= maxCodeMatchM {
		later.keepSurveyedEnds(earlier.Runways)
	}
	later.recordLosses(&earlier.Airport, &later.Airport)
	if earlier.Name != "" && later.Name == "" {
		later.Record(report.Change{Field: "name", Old: earlier.Name, Reason: report.ValueLost})
	}
	if earlier.ElevationFt.OK && !later.ElevationFt.OK {
		later.Record(report.Change{
			Field:  "elevation_ft",
			Old:    report.Feet(earlier.ElevationFt.V),
			Reason: report.ValueLost,
		})
	}

	later.absorb(earlier)
	mg.idents.release(earlier)
	if isUserData(later) || !earlier.rank.isStandard() {
		mg.idents.assign(later)
	} else {
		mg.idents.claim(later, earlier.Ident, earlier.rank)
	}
	if later.Ident != earlier.Ident {
		later.Record(report.Change{Field: "ident", Old: earlier.Ident, New: later.Ident, Reason: report.ValueLost})
	}
	mg.add(later)
}

// recordLosses records the runways, frequencies and sections that before has
// and after lacks.
func (e *entry) recordLosses(before, after *ewd.Airport) {
	matches := pairRunways(after.Runways, before.Runways, false)
	for i, r := range before.Runways {
		change := report.Change{Field: "runways", Old: r.Designation.String()}
		if matches[i] < 0 {
			change.Reason = report.RunwayLost
			e.Record(change)
		}
		keepsApproach := matches[i] >= 0 && after.Runways[matches[i]].BearingDeg.OK
		if r.BearingDeg.OK && !keepsApproach {
			change.Reason = report.ApproachLost
			e.Record(change)
		}
	}
	for _, f := range before.Frequencies {
		if !slices.ContainsFunc(after.Frequencies,
			func(other ewd.Frequency) bool { return other.Hz == f.Hz }) {
			e.Record(report.Change{Field: "frequencies", Old: report.Frequency(f), Reason: report.FrequencyLost})
		}
	}
	for _, s := range before.Sections {
		isOnlyUnsurveyedNote := strings.HasPrefix(s.Text, ewd.UnsurveyedPrefix) && !strings.Contains(s.Text, "\n")
		if !hasSection(after.Sections, s) && !isOnlyUnsurveyedNote {
			e.Record(report.Change{
				Field:  "sections",
				Old:    cmp.Or(s.Text, s.Type.String()),
				Reason: report.SectionLost,
			})
		}
	}
}
