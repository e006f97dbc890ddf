package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/opt"
)

// A tug is within these distances of its glider. The longest allows for the two sending at different moments.
const shortestRopeM, longestRopeM = 15, 300

// isTowing reports whether d flew a rope's length ahead of the glider once both were airborne.
func (d *departure) isTowing(glider *departure) bool {
	const settled = 20
	var compared, near, ahead int
	// If the rope breaks, the two part at the glider's highest point.
	launch := glider.until(launchSeconds)
	top := slices.MaxFunc(launch, func(a, b sample) int {
		return cmp.Or(cmp.Compare(a.AltitudeFt.V, b.AltitudeFt.V), cmp.Compare(a.Second, b.Second))
	})
	for _, f := range launch {
		at, course, ok := d.at(f.Second, maxStep)
		if !ok || f.Second-glider.first.Second < settled || f.Second > top.Second {
			continue
		}
		compared++
		metres, bearing := f.Inverse(at.Point)
		if metres <= longestRopeM {
			near++
		}
		if metres >= shortestRopeM && math.Abs(geo.BearingDifference(course, bearing)) < 90 {
			ahead++
		}
	}
	// Some tugs report themselves as gliders, and only their position in front identifies them.
	isTug := d.hasEngine || 4*ahead >= 3*compared
	return compared > 0 && 4*near >= 3*compared && isTug
}

// releaseFrom returns the glider's fix at the end of its tow. That is the highest point
// that both reach before they part. It is absent if they were not heard to part, or if either
// was silent next to that point, because the tow may have gone higher.
func (d *departure) releaseFrom(tug *departure) opt.Value[sample] {
	const partedFor = 20 // seconds; one bad fix must not end the tow
	const maxSilence = 30
	var release, together, previous sample
	isObserved := false
	highest := float32(math.Inf(-1))
	for _, f := range d.fixes {
		at, _, ok := tug.at(f.Second, maxSilence)
		if !ok {
			continue
		}
		followsSilence := f.Second-previous.Second > maxSilence
		if followsSilence && previous.Second == release.Second {
			isObserved = false
		}
		previous = f
		switch {
		case f.Distance(at.Point) <= longestRopeM && math.Abs(f.HeightAbove(&at)) <= longestRopeM:
			together = f
			if lower := min(at.AltitudeFt.V, f.AltitudeFt.V); lower >= highest {
				release, highest, isObserved = f, lower, !followsSilence
			}
		case together.Second != 0 && f.Second-together.Second >= partedFor:
			return opt.If(release, isObserved && f.Second-together.Second <= maxStep)
		}
	}
	return opt.Value[sample]{}
}

// at interpolates the aircraft's position and course at a second, between two fixes
// that are at most maxApart seconds apart.
func (d *departure) at(second, maxApart int64) (fix geo.Fix, course float64, ok bool) {
	i, _ := slices.BinarySearchFunc(d.fixes, second, func(f sample, second int64) int { return cmp.Compare(f.Second, second) })
	if i == 0 || i == len(d.fixes) || d.fixes[i].Second-d.fixes[i-1].Second > maxApart {
		return fix, 0, false
	}
	from, to := &d.fixes[i-1], &d.fixes[i]
	_, course = from.Inverse(to.Point)
	part := float64(second-from.Second) / float64(to.Second-from.Second)
	fix = geo.Fix{Point: from.Interpolate(to.Point, part), Second: second, AltitudeFt: from.AltitudeFt}
	fix.AltitudeFt.V += float32(part * to.HeightAbove(&from.Fix))
	return fix, course, true
}
