package merge

import (
	"cmp"
	"fmt"
	"math"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Approach data guides an aircraft to the ground, so doubt means none.

// findApproach gives a published runway its approach data, if its row bears it out.
func (e *entry) findApproach(r *ewd.Runway, s *source.Runway) {
	first, second := &s.Ends[0], &s.Ends[1]
	if !first.Position.OK && !second.Position.OK {
		return
	}
	if !first.Position.OK || !second.Position.OK || !first.ElevationFt.OK ||
		!second.ElevationFt.OK {
		e.record(Change{Field: "runways.thresholds", Old: s.Name(), Reason: ApproachIncomplete})
		return
	}
	thresholds, doubt := thresholdsOf(s)
	if doubt != "" {
		e.dropApproach(r, doubt)
		return
	}
	r.Thresholds = thresholds
	if !e.settleApproach(r) {
		return
	}
	for i := range s.Ends {
		if end := &s.Ends[i]; ewd.Quantize(end.Position.V) != thresholds[i].Position {
			e.record(Change{
				Field:  "runways.thresholds",
				Old:    positionText(end.Position.V),
				New:    positionText(thresholds[i].Position),
				Reason: ThresholdMoved,
				Detail: "runway " + end.Name,
			})
		}
	}
}

// settleApproach works out the bearing from the runway's thresholds, or takes them away.
func (e *entry) settleApproach(r *ewd.Runway) (kept bool) {
	_, bearing := r.Thresholds[0].Position.Inverse(r.Thresholds[1].Position)
	r.BearingDeg = opt.Of(uint16(math.Round(bearing)) % 360)
	for i := range r.Thresholds {
		r.Thresholds[i].Position = ewd.Quantize(r.Thresholds[i].Position)
	}
	doubt := e.approachDoubt(r)
	if doubt != "" {
		e.dropApproach(r, doubt)
	}
	return doubt == ""
}

// approachDoubt applies the tests of ewd check, on what the file will hold.
func (e *entry) approachDoubt(r *ewd.Runway) string {
	stored := ewd.Airport{Kind: e.Kind, Position: ewd.Quantize(e.Position), ElevationFt: e.ElevationFt}
	if doubt := r.ValidateApproach(&stored); doubt != "" {
		return doubt
	}
	return r.CheckThresholdDistance(&stored)
}

func (e *entry) dropApproach(r *ewd.Runway, doubt string) {
	r.BearingDeg = opt.Value[uint16]{}
	r.Thresholds = nil
	e.record(Change{
		Field:  "runways.thresholds",
		Old:    r.Designation.String(),
		Reason: ApproachRejected,
		Detail: doubt,
	})
}

// dropDoubtedApproaches tests the approach data again, after two lists have met.
func (e *entry) dropDoubtedApproaches() {
	for i := range e.Runways {
		if doubt := e.approachDoubt(&e.Runways[i]); doubt != "" {
			e.dropApproach(&e.Runways[i], doubt)
		}
	}
	e.dropTwinApproaches()
}

// dropTwinApproaches leaves approach data only on the runway that a pilot will take
// a designation for: the paved one, or else the longest.
func (e *entry) dropTwinApproaches() {
	for i := range e.Runways {
		r := &e.Runways[i]
		for j := range e.Runways {
			twin := &e.Runways[j]
			if i == j || len(r.Thresholds) == 0 || !twin.Designation.IsSame(r.Designation) {
				continue
			}
			if order := compareImportance(twin, r); order > 0 ||
				order == 0 && j < i && twin.BearingDeg.OK {
				e.dropApproach(r, "another runway has the same designation")
			}
		}
	}
}

func compareImportance(a, b *ewd.Runway) int {
	switch {
	case a.IsPaved() == b.IsPaved():
		return cmp.Compare(a.LengthFt, b.LengthFt)
	case a.IsPaved():
		return 1
	}
	return -1
}

// thresholdsOf returns where aircraft may touch down, or why the row's own
// figures disagree.
func thresholdsOf(s *source.Runway) (thresholds []ewd.Threshold, doubt string) {
	first, second := &s.Ends[0], &s.Ends[1]
	metres, bearing := first.Position.V.Inverse(second.Position.V)
	for i := range s.Ends {
		stated := s.Ends[i].HeadingDeg
		if stated.OK &&
			math.Abs(geo.BearingDifference(bearing+180*float64(i), stated.V)) > ewd.BearingToleranceDeg {
			return nil, fmt.Sprintf("the ends line up on %.0f, but the heading of %s is %g",
				bearing, s.Ends[i].Name, stated.V)
		}
	}
	measured := quantity.Metres.To(quantity.Feet, metres)
	length := float64(s.LengthFt)
	displaced := first.DisplacedFt + second.DisplacedFt
	if length == 0 || first.DisplacedFt < 0 || second.DisplacedFt < 0 ||
		displaced >= min(length, measured+displaced/2) {
		return nil, "the length is unknown, or the displacements do not fit in it"
	}
	// Some rows give the thresholds where the others give the pavement's ends.
	alreadyMoved := math.Abs(measured-(length-displaced)) < math.Abs(measured-length)
	expected := length
	if alreadyMoved {
		expected -= displaced
	}
	if math.Abs(measured-expected) > ewd.LengthToleranceFt(length) {
		return nil, fmt.Sprintf("the ends are %.0f ft apart on a runway of %.0f ft",
			measured, length)
	}
	for i := range s.Ends {
		end, other := &s.Ends[i], &s.Ends[1-i]
		t := ewd.Threshold{
			Position:    end.Position.V,
			ElevationFt: end.ThresholdFt.Or(end.ElevationFt.V),
		}
		if !alreadyMoved && end.DisplacedFt > 0 {
			t.Position = t.Position.Interpolate(other.Position.V, end.DisplacedFt/measured)
		}
		if end.Threshold.OK {
			off := quantity.Metres.To(quantity.Feet, t.Position.Distance(end.Threshold.V))
			if off > ewd.LengthToleranceFt(length) {
				return nil, fmt.Sprintf(
					"the threshold of %s is %.0f ft from where its displacement puts it",
					end.Name, off)
			}
			t.Position = end.Threshold.V
		}
		thresholds = append(thresholds, t)
	}
	return thresholds, ""
}
