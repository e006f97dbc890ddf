package ewd

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Limits on how far approach data may disagree with the rest of its airport.
// They are avtool's own: the specification has none.
const (
	// BearingToleranceDeg is the allowed difference from a stated true heading.
	BearingToleranceDeg = 5
	// numberToleranceDeg is wide because a runway's number is magnetic.
	numberToleranceDeg     = 60
	maxThresholdDistanceM  = 10000
	maxSmallFieldDistanceM = 3000
	elevationToleranceFt   = 500
	minThresholdSpacingM   = 30
)

// LengthToleranceFt returns how far a measured length may differ from a stated one.
func LengthToleranceFt(statedFt float64) float64 { return max(100, 0.1*statedFt) }

// ValidateApproach returns an error if the runway's thresholds contradict each
// other, the runway's length or bearing, or the airport's position or elevation.
// It returns nil for a runway with no thresholds.
func (r *Runway) ValidateApproach(a *Airport) error {
	if len(r.Thresholds) != 2 {
		return nil
	}
	first := r.Thresholds[0].Position
	second := r.Thresholds[1].Position
	metres, bearing := first.Inverse(second)
	feet := quantity.Metres.To(quantity.Feet, metres)
	lengthFt := float64(r.LengthFt)
	heading, hasHeading := r.Designation.Heading()
	_, _, fitsOffsets := thresholdOffsets(first, second)
	distance := max(a.Position.Distance(first), a.Position.Distance(second))

	switch {
	case !first.Valid() || !second.Valid():
		return errors.New("a threshold is off the globe")
	case !fitsOffsets:
		return errors.New("the thresholds are too far apart for 16-bit offsets")
	case metres < minThresholdSpacingM:
		return fmt.Errorf("the thresholds are only %.0f ft apart", feet)
	case distance > maxThresholdDistanceM:
		return fmt.Errorf("a threshold is %.0f km from the airport", distance/1000)
	case lengthFt > 0 && feet > lengthFt+LengthToleranceFt(lengthFt):
		return fmt.Errorf("the thresholds are %.0f ft apart on a runway of %d ft", feet, r.LengthFt)
	case math.Abs(geo.BearingDifference(bearing, float64(r.BearingDeg.V))) > BearingToleranceDeg:
		return fmt.Errorf("the bearing is %d but the thresholds line up on %.0f",
			r.BearingDeg.V, bearing)
	case hasHeading && math.Abs(geo.BearingDifference(bearing, heading)) > numberToleranceDeg:
		return fmt.Errorf("the thresholds line up on %.0f, which is not runway %s",
			bearing, r.Designation)
	}
	for _, t := range r.Thresholds {
		if math.Abs(float64(t.ElevationFt)-float64(a.ElevationFt.V)) > elevationToleranceFt {
			return fmt.Errorf("a threshold is at %d ft and the airport at %d ft",
				t.ElevationFt, a.ElevationFt.V)
		}
	}
	return nil
}

// CheckThresholdDistance returns an error if both thresholds are implausibly
// far from a small airfield. Such data is consistent, but probably belongs to
// another airfield.
func (r *Runway) CheckThresholdDistance(a *Airport) error {
	mayBeLarge := a.Kind == MajorAirport || a.Kind == MediumAirport || a.Kind == Unspecified
	if mayBeLarge || len(r.Thresholds) != 2 {
		return nil
	}
	first := a.Position.Distance(r.Thresholds[0].Position)
	second := a.Position.Distance(r.Thresholds[1].Position)
	if nearer := min(first, second); nearer > maxSmallFieldDistanceM {
		return fmt.Errorf("the nearer threshold is %.1f km from a small field", nearer/1000)
	}
	return nil
}

// CheckDuplicate returns an error if runway i and an earlier runway have the
// same designation, and both have approach data.
func (a *Airport) CheckDuplicate(i int) error {
	r := &a.Runways[i]
	isDuplicate := func(other Runway) bool {
		return other.BearingDeg.OK && other.Designation.IsSame(r.Designation)
	}
	if r.BearingDeg.OK && slices.ContainsFunc(a.Runways[:i], isDuplicate) {
		return fmt.Errorf(
			"two runways %s have approach data, and the instrument cannot tell them apart",
			r.Designation)
	}
	return nil
}

// CheckSize returns an error if the length and width are implausible for a
// runway. A length that is implausible even for a helipad is not reported
// here, because parsing it with [Length] has already warned.
func (r *Runway) CheckSize() error {
	const minLengthFt = 100
	_, hasHeading := r.Designation.Heading()
	switch {
	case !hasHeading || float64(r.LengthFt) < Length.Plausible.Low:
		return nil
	case r.LengthFt < minLengthFt:
		return fmt.Errorf("%d ft is too short for a runway", r.LengthFt)
	case r.WidthFt > r.LengthFt:
		return fmt.Errorf("the runway is %d ft long and %d ft wide; are they swapped?",
			r.LengthFt, r.WidthFt)
	}
	return nil
}
