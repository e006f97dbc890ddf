package merge

import (
	"cmp"
	"math"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// pairRunways gives each later runway the earlier one that it is, or -1. A rough
// one was named from a direction, which may be true or magnetic and has no L or R.
func pairRunways(earlier, later []ewd.Runway, rough bool) []int {
	const roughDeg = 10
	return pair(len(earlier), len(later), func(i, j int) (cost float64, ok bool) {
		a, b := &earlier[i], &later[j]
		apart, areOnLand := degreesApart(a.Designation, b.Designation)
		isSame := a.Designation.IsSame(b.Designation)
		if !isSame && (!rough || !areOnLand || apart > roughDeg) {
			return 0, false
		}
		if a.Stated != b.Stated && !rough {
			cost += 4
		}
		if a.Surface != "" && b.Surface != "" && a.IsPaved() != b.IsPaved() {
			cost += 2
		}
		lengths := math.Abs(float64(a.LengthFt)-float64(b.LengthFt)) / float64(
			max(1, a.LengthFt, b.LengthFt))
		return cost + apart/roughDeg + lengths, true
	})
}

// degreesApart returns the angle between two runways on land, by their names.
func degreesApart(a, b ewd.Designation) (degrees float64, ok bool) {
	first, hasFirst := a.Heading()
	second, hasSecond := b.Heading()
	degrees = math.Abs(math.Remainder(first-second, 180))
	return degrees, hasFirst && hasSecond && !a.IsWater() && !b.IsWater()
}

func (e *entry) fillRunways(later []ewd.Runway, rough bool) {
	wasRough := e.file.origin == source.Informal
	partners := pairRunways(e.Runways, later, rough || wasRough)
	hadOwn := len(e.Runways) > 0
	for j, r := range later {
		if partners[j] >= 0 {
			e.fillRunway(&e.Runways[partners[j]], r, rough)
			continue
		}
		e.Runways = append(e.Runways, r)
		if hadOwn && !wasRough {
			e.disagree("runways", "", r.Designation.String(), "only the later list has it")
		}
	}
}

// fillRunway takes the later list's values, unless only the earlier has approach
// data: its measures have been checked against that.
func (e *entry) fillRunway(r *ewd.Runway, later ewd.Runway, rough bool) {
	kept, other := later, *r
	if len(r.Thresholds) > 0 && len(later.Thresholds) == 0 ||
		r.Localizer.OK && !later.BearingDeg.OK {
		kept, other = other, kept
	}
	if rough {
		// A direction and a style say less than a designation and a surface.
		kept.Designation = r.Designation
		kept.Stated = r.Stated
		if r.Surface != "" && r.IsPaved() == later.IsPaved() {
			kept.Surface = r.Surface
		}
	}
	kept.Stated = cmp.Or(kept.Stated, other.Stated)
	kept.LengthFt = cmp.Or(kept.LengthFt, other.LengthFt)
	kept.WidthFt = cmp.Or(kept.WidthFt, other.WidthFt)
	kept.Surface = cmp.Or(kept.Surface, other.Surface)
	e.compareRunways(&kept, r)
	e.compareRunways(&kept, &later)
	*r = kept
}

// compareRunways notes where one list's runway differs from what is kept.
func (e *entry) compareRunways(kept, listed *ewd.Runway) {
	// Lists round to whole metres, and lengths to ten.
	const lengthRoundingFt, widthRoundingFt = 17, 3
	detail := "runway " + kept.Designation.String()
	differ := func(kept, listed uint16, rounding float64) bool {
		return listed != 0 && math.Abs(float64(kept)-float64(listed)) > rounding
	}
	if apart, _ := degreesApart(kept.Designation, listed.Designation); apart > 0 {
		e.disagree("runways.designation", listed.Designation.String(),
			kept.Designation.String(), "")
	}
	if differ(kept.LengthFt, listed.LengthFt, lengthRoundingFt) {
		e.disagree("runways.length_ft", feetText(listed.LengthFt), feetText(kept.LengthFt), detail)
	}
	if differ(kept.WidthFt, listed.WidthFt, widthRoundingFt) {
		e.disagree("runways.width_ft", feetText(listed.WidthFt), feetText(kept.WidthFt), detail)
	}
	if listed.Surface != "" && listed.IsPaved() != kept.IsPaved() {
		e.disagree("runways.surface", listed.Surface, kept.Surface, detail)
	}
}
