package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Approach data guides an aircraft to the ground. Published data is therefore
// left out unless it is complete and passes every check.

// deriveApproach sets the runway's thresholds and bearing from a published row.
func (d *Draft) deriveApproach(r *ewd.Runway, row *source.Runway) {
	first, second := &row.Ends[0], &row.Ends[1]
	if !first.Position.OK && !second.Position.OK {
		return
	}
	isComplete := func(end *source.RunwayEnd) bool { return end.Position.OK && end.ElevationFt.OK }
	if !isComplete(first) || !isComplete(second) {
		d.Record(report.Change{Field: "runways.thresholds", Old: row.Name(), Reason: report.ApproachIncomplete})
		return
	}
	thresholds, err := thresholdsOf(row)
	if err != nil {
		d.dropApproach(r, err)
		return
	}
	r.Thresholds = thresholds
	r.Unsurveyed = !row.IsSurveyed
	if !d.deriveBearing(r) {
		return
	}
	for i := range row.Ends {
		if end := &row.Ends[i]; ewd.Quantize(end.Position.V) != thresholds[i].Position {
			d.Record(report.Change{
				Field:  "runways.thresholds",
				Old:    report.Position(end.Position.V),
				New:    report.Position(thresholds[i].Position),
				Reason: report.ThresholdMoved,
				Detail: "runway " + end.Name,
			})
		}
	}
}

// deriveBearing computes the bearing from the thresholds, and rounds them as
// the file will. If the result is not valid, it drops the approach data.
func (d *Draft) deriveBearing(r *ewd.Runway) (kept bool) {
	_, bearing := r.Thresholds[0].Position.Inverse(r.Thresholds[1].Position)
	r.BearingDeg = opt.Of(uint16(math.Round(bearing)) % 360)
	for i := range r.Thresholds {
		r.Thresholds[i].Position = ewd.Quantize(r.Thresholds[i].Position)
	}
	err := d.validateApproach(r)
	if err != nil {
		d.dropApproach(r, err)
	}
	return err == nil
}

// validateApproach applies the rules of ewd check to the values that the file will hold.
func (d *Draft) validateApproach(r *ewd.Runway) error {
	stored := ewd.Airport{Kind: d.Kind, Position: ewd.Quantize(d.Position), ElevationFt: d.ElevationFt}
	if err := r.ValidateApproach(&stored); err != nil {
		return err
	}
	return r.CheckThresholdDistance(&stored)
}

func (d *Draft) dropApproach(r *ewd.Runway, cause error) {
	removeApproach(r)
	d.Record(report.Change{
		Field:  "runways.thresholds",
		Old:    r.Designation.String(),
		Reason: report.ApproachRejected,
		Detail: cause.Error(),
	})
}

// RevalidateApproaches drops the approach data that is no longer valid. Call it
// after a merge has changed the airport's position, elevation or runways.
func (d *Draft) RevalidateApproaches() {
	for i := range d.Runways {
		if err := d.validateApproach(&d.Runways[i]); err != nil {
			d.dropApproach(&d.Runways[i], err)
		}
	}
	d.dropDuplicateApproaches()
}

var errDuplicateDesignation = errors.New("another runway has the same designation")

// dropDuplicateApproaches handles runways that share a designation. Only the
// one that a pilot would take the designation to mean keeps its approach data:
// the surveyed one, or else the paved one, the longest, or the first that has any.
func (d *Draft) dropDuplicateApproaches() {
	for i := range d.Runways {
		r := &d.Runways[i]
		for j := range d.Runways {
			other := &d.Runways[j]
			if len(r.Thresholds) == 0 || !other.Designation.IsSame(r.Designation) {
				continue
			}
			order := compareImportance(other, r)
			if other.HasApproach() && other.Unsurveyed != r.Unsurveyed {
				order = -1
				if r.Unsurveyed {
					order = 1
				}
			}
			losesTie := order == 0 && j < i && other.BearingDeg.OK
			if order > 0 || losesTie {
				d.dropApproach(r, errDuplicateDesignation)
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

// thresholdsOf returns the thresholds of a published runway. It moves each end of
// the pavement to its displaced threshold. It returns an error if the row
// contradicts itself.
func thresholdsOf(row *source.Runway) ([]ewd.Threshold, error) {
	first, second := &row.Ends[0], &row.Ends[1]
	metres, bearing := first.Position.V.Inverse(second.Position.V)
	for i := range row.Ends {
		heading := row.Ends[i].HeadingDeg
		difference := geo.BearingDifference(bearing+180*float64(i), heading.V)
		if heading.OK && math.Abs(difference) > ewd.BearingToleranceDeg {
			return nil, fmt.Errorf("the ends line up on %.0f, but the heading of %s is %g",
				bearing, row.Ends[i].Name, heading.V)
		}
	}

	measured := quantity.Metres.To(quantity.Feet, metres)
	length := float64(row.LengthFt)
	displaced := first.DisplacedFt + second.DisplacedFt
	isNegative := first.DisplacedFt < 0 || second.DisplacedFt < 0
	// The row's ends may be the thresholds already, so the displacements may exceed
	// the measured distance. They cannot reach twice that distance.
	isTooLong := displaced >= length || displaced/2 >= measured
	if isNegative || isTooLong {
		return nil, errors.New("the length is unknown, or the displacements do not fit in it")
	}
	// Most rows give the ends of the pavement, but some give the thresholds.
	alreadyMoved := math.Abs(measured-(length-displaced)) < math.Abs(measured-length)
	expected := length
	if alreadyMoved {
		expected -= displaced
	}
	if math.Abs(measured-expected) > ewd.LengthToleranceFt(length) {
		return nil, fmt.Errorf("the ends are %.0f ft apart on a runway of %.0f ft", measured, length)
	}

	thresholds := make([]ewd.Threshold, len(row.Ends))
	for i := range row.Ends {
		end, other := &row.Ends[i], &row.Ends[1-i]
		position := end.Position.V
		if !alreadyMoved {
			position = position.Interpolate(other.Position.V, end.DisplacedFt/measured)
		}
		if end.Threshold.OK {
			off := quantity.Metres.To(quantity.Feet, position.Distance(end.Threshold.V))
			if off > ewd.LengthToleranceFt(length) {
				return nil, fmt.Errorf(
					"the threshold of %s is %.0f ft from where its displacement puts it", end.Name, off)
			}
			position = end.Threshold.V
		}
		thresholds[i] = ewd.Threshold{Position: position, ElevationFt: end.ThresholdFt.Or(end.ElevationFt.V)}
	}
	return thresholds, nil
}
