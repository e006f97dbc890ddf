package merge

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/ewd"
)

// replace puts a row in the place of its airport, and notes all that this loses.
func (b *Builder) replace(m match) {
	earlier, later := m.airport, m.row
	for _, change := range earlier.changes {
		if change.Reason.IsMergeReason() {
			later.record(change)
		}
	}
	change := m.change()
	change.Reason = Replaced
	later.record(change)
	if m.metres > sameCodeM {
		later.record(Change{
			Field:  "position",
			Old:    positionText(earlier.Position),
			New:    positionText(later.Position),
			Reason: ReplacedDistant,
			Detail: earlier.label() + " was " + distanceText(m.metres) + " away",
		})
		if later.Country == "" {
			// A strip of the user's must not be filtered out with a namesake abroad.
			earlier.clearCountry()
		}
	}
	later.recordLosses(&earlier.Airport.Airport, &later.Airport.Airport)
	if earlier.Name != "" && later.Name == "" {
		later.record(Change{Field: "name", Old: earlier.Name, Reason: ValueLost})
	}
	if earlier.ElevationFt.OK && !later.ElevationFt.OK {
		later.record(Change{
			Field:  "elevation_ft",
			Old:    feetText(earlier.ElevationFt.V),
			Reason: ValueLost,
		})
	}

	later.absorb(earlier)
	b.idents.release(earlier)
	if isUserData(later) || !earlier.rank.isStandard() {
		b.assignIdents([]*entry{later})
	} else {
		b.idents.claim(later, earlier.Ident, earlier.rank)
	}
	if later.Ident != earlier.Ident {
		later.record(Change{Field: "ident", Old: earlier.Ident, New: later.Ident, Reason: ValueLost})
	}
	b.airports = append(b.airports, later)
	b.places.add(later)
}

// recordLosses notes the runways, frequencies and sections that only the first has.
func (e *entry) recordLosses(before, after *ewd.Airport) {
	matches := pairRunways(after.Runways, before.Runways, false)
	for i, r := range before.Runways {
		change := Change{Field: "runways", Old: r.Designation.String()}
		if matches[i] < 0 {
			change.Reason = RunwayLost
			e.record(change)
		}
		if r.BearingDeg.OK && (matches[i] < 0 || !after.Runways[matches[i]].BearingDeg.OK) {
			change.Reason = ApproachLost
			e.record(change)
		}
	}
	for _, f := range before.Frequencies {
		if !slices.ContainsFunc(after.Frequencies,
			func(other ewd.Frequency) bool { return other.Hz == f.Hz }) {
			e.record(Change{Field: "frequencies", Old: frequencyText(f), Reason: FrequencyLost})
		}
	}
	for _, s := range before.Sections {
		if !hasSection(after.Sections, s) {
			e.record(Change{
				Field:  "sections",
				Old:    cmp.Or(s.Text, s.Type.String()),
				Reason: SectionLost,
			})
		}
	}
}

func frequencyText(f ewd.Frequency) string {
	return strings.TrimSpace(f.Type + " " + ewd.FormatMHz(f.Hz))
}

func feetText[N int16 | uint16](feet N) string { return strconv.Itoa(int(feet)) }
