package ewd

import (
	"fmt"
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// How far approach data may disagree with the rest of its airport.
const (
	BearingToleranceDeg    = 5
	numberToleranceDeg     = 60 // a runway's number is magnetic
	maxThresholdDistanceM  = 10000
	maxSmallFieldDistanceM = 3000 // from the nearer threshold
	elevationToleranceFt   = 500
	minThresholdSpacingM   = 30
)

// LengthToleranceFt returns how far a measured length may be from a stated one.
func LengthToleranceFt(statedFt float64) float64 { return max(100, 0.1*statedFt) }

// ValidateApproach returns the reason not to trust the runway's thresholds, or "".
func (r *Runway) ValidateApproach(a *Airport) string {
	if len(r.Thresholds) != 2 {
		return ""
	}
	first := r.Thresholds[0].Position
	second := r.Thresholds[1].Position
	metres, bearing := first.Inverse(second)
	feet := quantity.Metres.To(quantity.Feet, metres)
	heading, hasHeading := r.Designation.Heading()
	_, _, fitsOffsets := thresholdOffsets(first, second)
	switch distance := max(a.Position.Distance(first), a.Position.Distance(second)); {
	case !first.Valid() || !second.Valid():
		return "a threshold is off the globe"
	case !fitsOffsets:
		return "the thresholds are too far apart for 16-bit offsets"
	case metres < minThresholdSpacingM:
		return fmt.Sprintf("the thresholds are only %.0f ft apart", feet)
	case distance > maxThresholdDistanceM:
		return fmt.Sprintf("a threshold is %.0f km from the airport", distance/1000)
	case r.LengthFt > 0 && feet > float64(r.LengthFt)+LengthToleranceFt(float64(r.LengthFt)):
		return fmt.Sprintf("the thresholds are %.0f ft apart on a runway of %d ft",
			feet, r.LengthFt)
	case math.Abs(geo.BearingDifference(bearing, float64(r.BearingDeg.V))) > BearingToleranceDeg:
		return fmt.Sprintf("the bearing is %d but the thresholds line up on %.0f",
			r.BearingDeg.V, bearing)
	case hasHeading && math.Abs(geo.BearingDifference(bearing, heading)) > numberToleranceDeg:
		return fmt.Sprintf("the thresholds line up on %.0f, which is not runway %s",
			bearing, r.Designation)
	}
	for _, t := range r.Thresholds {
		if math.Abs(float64(t.ElevationFt)-float64(a.ElevationFt.V)) > elevationToleranceFt {
			return fmt.Sprintf("a threshold is at %d ft and the airport at %d ft",
				t.ElevationFt, a.ElevationFt.V)
		}
	}
	return ""
}

// CheckThresholdDistance returns the reason to doubt thresholds that do not contradict
// themselves, but lie further from a small field than its runways do; or "".
func (r *Runway) CheckThresholdDistance(a *Airport) string {
	isLarge := a.Kind == MajorAirport || a.Kind == MediumAirport || a.Kind == Unspecified
	if isLarge || len(r.Thresholds) != 2 {
		return ""
	}
	first := a.Position.Distance(r.Thresholds[0].Position)
	second := a.Position.Distance(r.Thresholds[1].Position)
	if nearer := min(first, second); nearer > maxSmallFieldDistanceM {
		return fmt.Sprintf("the nearer threshold is %.1f km from a small field", nearer/1000)
	}
	return ""
}

// CheckDuplicate returns the reason not to trust the approach data of runway i if one
// before it has the same designation and approach data too; or "".
func (a *Airport) CheckDuplicate(i int) string {
	r := &a.Runways[i]
	isDuplicate := func(other Runway) bool {
		return other.BearingDeg.OK && other.Designation.IsSame(r.Designation)
	}
	if r.BearingDeg.OK && slices.ContainsFunc(a.Runways[:i], isDuplicate) {
		return fmt.Sprintf(
			"two runways %s have approach data, and the instrument cannot tell them apart",
			r.Designation)
	}
	return ""
}

// CheckSize returns the reason not to trust the runway's length and width, or "". It
// leaves what is unlikely for a helipad too to Length and Width.
func (r *Runway) CheckSize() string {
	const shortestFt = 100
	_, isStrip := r.Designation.Heading()
	switch {
	case !isStrip || float64(r.LengthFt) < Length.Plausible.Low:
	case r.LengthFt < shortestFt:
		return fmt.Sprintf("%d ft is too short for a runway", r.LengthFt)
	case r.WidthFt > r.LengthFt:
		return fmt.Sprintf("the runway is %d ft long and %d ft wide; are they swapped?",
			r.LengthFt, r.WidthFt)
	}
	return ""
}
