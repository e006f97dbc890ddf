package merge

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// pairRunways returns, for each later runway, the index of the same earlier
// runway or -1. An approximate designation was derived from a direction, which
// may be true or magnetic, and has no L or R.
func pairRunways(earlier, later []ewd.Runway, approximate bool) []int {
	const toleranceDeg = 10
	return matchGreedily(len(earlier), len(later), func(i, j int) (cost float64, ok bool) {
		a, b := &earlier[i], &later[j]
		apart, areOnLand := degreesApart(a.Designation, b.Designation)
		isClose := approximate && areOnLand && apart <= toleranceDeg
		if !a.Designation.IsSame(b.Designation) && !isClose {
			return 0, false
		}
		if a.OriginalDesignation != b.OriginalDesignation && !approximate {
			cost += 4
		}
		if a.Surface != "" && b.Surface != "" && a.IsPaved() != b.IsPaved() {
			cost += 2
		}
		longer := float64(max(1, a.LengthFt, b.LengthFt))
		lengths := math.Abs(float64(a.LengthFt)-float64(b.LengthFt)) / longer
		return cost + apart/toleranceDeg + lengths, true
	})
}

// degreesApart returns the angle between two land runways, from their
// designations.
func degreesApart(a, b ewd.Designation) (degrees float64, ok bool) {
	first, hasFirst := a.Heading()
	second, hasSecond := b.Heading()
	degrees = math.Abs(math.Remainder(first-second, 180))
	return degrees, hasFirst && hasSecond && !a.IsWater() && !b.IsWater()
}

func (e *entry) fillRunways(later []ewd.Runway, approximate bool) {
	wasApproximate := e.Origin == source.Informal
	matches := pairRunways(e.Runways, later, approximate || wasApproximate)
	hadOwn := len(e.Runways) > 0
	for j, r := range later {
		if matches[j] >= 0 {
			e.fillRunway(&e.Runways[matches[j]], r, approximate)
			continue
		}
		e.Runways = append(e.Runways, r)
		if hadOwn && !wasApproximate {
			e.recordConflict("runways", "", r.Designation.String(), "only the later list has it")
		}
	}
}

// fillRunway takes the later list's values. The exception is when only the
// earlier runway has approach data, or surveyed approach data, because its
// dimensions were checked against that.
func (e *entry) fillRunway(r *ewd.Runway, later ewd.Runway, approximate bool) {
	kept, other := later, *r
	wouldLoseThresholds := len(r.Thresholds) > 0 && len(later.Thresholds) == 0
	wouldLoseLocalizer := r.Localizer.OK && !later.BearingDeg.OK
	if wouldLoseThresholds || wouldLoseLocalizer || isBetterSurveyed(r, &later) {
		kept, other = other, kept
	}
	if approximate {
		// SeeYou's direction and style are less precise than a designation and
		// a surface.
		kept.Designation = r.Designation
		kept.OriginalDesignation = r.OriginalDesignation
		if r.Surface != "" && r.IsPaved() == later.IsPaved() {
			kept.Surface = r.Surface
		}
	}
	kept.OriginalDesignation = cmp.Or(kept.OriginalDesignation, other.OriginalDesignation)
	kept.LengthFt = cmp.Or(kept.LengthFt, other.LengthFt)
	kept.WidthFt = cmp.Or(kept.WidthFt, other.WidthFt)
	kept.Surface = cmp.Or(kept.Surface, other.Surface)
	e.compareRunways(&kept, r)
	e.compareRunways(&kept, &later)
	*r = kept
}

// isBetterSurveyed reports whether a has surveyed approach data and b's is unsurveyed.
func isBetterSurveyed(a, b *ewd.Runway) bool { return a.HasApproach() && !a.Unsurveyed && b.Unsurveyed }

// keepSurveyedEnds is called when e replaces an earlier record of the same airport.
// The earlier record's surveyed ends take the place of e's unsurveyed ones.
func (e *entry) keepSurveyedEnds(earlier []ewd.Runway) {
	for j, i := range pairRunways(earlier, e.Runways, false) {
		if r := &e.Runways[j]; i >= 0 && isBetterSurveyed(&earlier[i], r) {
			surveyed := earlier[i]
			surveyed.Surface = cmp.Or(r.Surface, surveyed.Surface)
			e.compareRunways(&surveyed, r)
			*r = surveyed
			e.RemoveStaleUnsurveyedNotes()
		}
	}
}

// inheritUnsurveyed marks the rows of a runway table that repeat the airport's
// unsurveyed ends, even if the table lacks the column that says so.
func (e *entry) inheritUnsurveyed(rows []ewd.Runway) {
	isSameEnd := func(a, b ewd.Threshold) bool { return ewd.Quantize(a.Position) == ewd.Quantize(b.Position) }
	for j, i := range pairRunways(e.Runways, rows, false) {
		if i >= 0 && e.Runways[i].Unsurveyed && !rows[j].Unsurveyed {
			rows[j].Unsurveyed = slices.EqualFunc(e.Runways[i].Thresholds, rows[j].Thresholds, isSameEnd)
		}
	}
}

// compareRunways records where a list's runway differs from the one that is
// kept.
func (e *entry) compareRunways(kept, listed *ewd.Runway) {
	// Lists round widths to a metre, and lengths to ten metres.
	const lengthRoundingFt, widthRoundingFt = 17, 3
	detail := "runway " + kept.Designation.String()
	differ := func(kept, listed uint16, rounding float64) bool {
		return listed != 0 && math.Abs(float64(kept)-float64(listed)) > rounding
	}
	if apart, _ := degreesApart(kept.Designation, listed.Designation); apart > 0 {
		e.recordConflict("runways.designation", listed.Designation.String(),
			kept.Designation.String(), "")
	}
	if differ(kept.LengthFt, listed.LengthFt, lengthRoundingFt) {
		e.recordConflict("runways.length_ft", report.Feet(listed.LengthFt), report.Feet(kept.LengthFt), detail)
	}
	if differ(kept.WidthFt, listed.WidthFt, widthRoundingFt) {
		e.recordConflict("runways.width_ft", report.Feet(listed.WidthFt), report.Feet(kept.WidthFt), detail)
	}
	if listed.Surface != "" && listed.IsPaved() != kept.IsPaved() {
		e.recordConflict("runways.surface", listed.Surface, kept.Surface, detail)
	}
}
