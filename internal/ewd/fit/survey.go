package fit

import (
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/opt"
)

// This file handles approach data from lists that do not survey runway ends.
// One in fifteen of OurAirports' US runways is wrong, and no consistency test
// finds those. Such data is therefore marked in the airport's text, or left out.

// Approaches selects the approach data that is written. The zero value keeps all.
type Approaches string

// The selections.
const (
	AllApproaches      Approaches = "all"
	SurveyedApproaches Approaches = "surveyed"
	NoApproaches       Approaches = "none"
)

// selectApproach removes a runway's approach data if it is not wanted. It
// reports whether the data was kept.
func (f *Fitter) selectApproach(d *Draft, r *ewd.Runway) (kept bool) {
	isUnwanted := f.Approaches == NoApproaches || (f.Approaches == SurveyedApproaches && r.Unsurveyed)
	change := report.Change{Field: "runways.thresholds"}
	switch {
	case isUnwanted:
		change.Old = r.Designation.String()
		change.Reason = report.ApproachNotSelected
		removeApproach(r)
	case r.Unsurveyed:
		change.New = r.Designation.String()
		change.Reason = report.ApproachUnsurveyed
	default:
		return true
	}
	f.Report.Record(d.Ident, change)
	return !isUnwanted
}

func removeApproach(r *ewd.Runway) {
	r.BearingDeg = opt.Value[uint16]{}
	r.Thresholds = nil
	r.Localizer = opt.Value[[]byte]{}
	r.Unsurveyed = false
}

// RemoveStaleUnsurveyedNotes removes the notes about runways that no longer
// have unsurveyed approach data.
func (d *Draft) RemoveStaleUnsurveyedNotes() {
	var stale []string
	for line, named := range d.UnsurveyedNotes() {
		applies := func(r ewd.Runway) bool { return r.Unsurveyed && r.Designation.IsSame(named) }
		if !slices.ContainsFunc(d.Runways, applies) {
			stale = append(stale, line)
		}
	}
	for _, line := range stale {
		d.RemoveNote(line)
	}
}
