// Package fit makes an airport fit the Enigma format. It chooses runway
// designations, derives and validates approach data, corrects frequencies,
// shortens text and generates idents. Every change is recorded for the report.
package fit

import (
	"cmp"
	"slices"
	"strconv"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/bitmap"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// Draft is an airport or a waypoint that is being prepared for a file.
type Draft struct {
	*source.Place
	// Origin is the kind of list that first supplied the airport.
	Origin source.Origin
	// Notes are lines for a text section. They hold what the format has no field for.
	Notes []string
	// HasBorrowedElevation is set if the elevation is that of a runway end.
	HasBorrowedElevation bool
	// HasUserRows is set if one of the user's tables gave it runways, frequencies or sections.
	HasUserRows bool
	// HasUserData is set if any of its values came from the user.
	HasUserData bool
}

// NewDraft returns the Draft of an airport that has just been read.
func NewDraft(a *source.Place, origin source.Origin) Draft {
	d := Draft{Place: a, Origin: origin}
	a.MarkUnsurveyed()
	for _, c := range a.Changes {
		if c.Reason == report.NoDesignation {
			d.addRunwayNote("", c.Old)
		}
	}
	return d
}

// Fitter applies the last steps before an airport is written.
type Fitter struct {
	// Names is set if a waypoint file will be written, so that names must fit too.
	Names      bool
	Approaches Approaches
	Report     *report.Report
	Log        *diag.Log
}

// Fit changes d so that the files can hold it, and adds all its changes to the
// report. It returns an error if no change can make it fit.
func (f *Fitter) Fit(d *Draft) error {
	for i := range d.Runways {
		f.fitRunway(d, i)
	}
	d.RemoveStaleUnsurveyedNotes()
	if !d.ElevationFt.OK && !d.RawData.OK && d.Waypoint.Or(0).HasElevation() {
		d.ElevationFt.OK = true
		d.Record(report.Change{Field: "elevation_ft", New: "0", Reason: report.ElevationMissing})
		d.Notes = slices.Insert(d.Notes, 0, ewd.ElevationUnknown)
	}
	d.dropZeroFrequencies()
	d.writeNotes()
	hasApproach := slices.ContainsFunc(d.Runways, func(r ewd.Runway) bool { return r.BearingDeg.OK })
	for _, change := range d.Changes {
		if change.Reason != report.ThresholdMoved || hasApproach {
			f.Report.Record(d.Ident, change)
		}
	}
	f.fitTexts(d)
	return cmp.Or(f.fitPictures(d), d.Validate())
}

// fitPictures converts BMP sections to 8 bits. Pictures that come from an
// Enigma file are kept as they are.
func (f *Fitter) fitPictures(d *Draft) error {
	if d.Origin == source.EnigmaFile && !d.HasUserRows {
		return nil
	}
	for i := range d.Sections {
		s := &d.Sections[i]
		if s.Type != ewd.BMPSection {
			continue
		}
		converted, err := bitmap.To8Bits(s.Data)
		if err != nil {
			return diag.InField("sections."+strconv.Itoa(i+1), err)
		}
		if converted != nil {
			s.Data = converted
			f.Report.Record(d.Ident, report.Change{Field: "sections.bmp", Reason: report.PictureConverted})
		}
	}
	return nil
}

func (f *Fitter) fitRunway(d *Draft, i int) {
	r := &d.Runways[i]
	if r.OriginalDesignation != "" {
		f.Report.Record(d.Ident, report.Change{
			Field:  "runways.designation",
			Old:    r.OriginalDesignation,
			New:    r.Designation.String(),
			Reason: report.NearestDesignation,
		})
	}
	if len(r.Thresholds) == 2 {
		d.borrowElevation(opt.Of(r.Thresholds[0].ElevationFt))
		if !r.BearingDeg.OK {
			d.deriveBearing(r)
		}
	}
	if !r.BearingDeg.OK || !f.selectApproach(d, r) {
		return
	}
	f.Report.Approaches++
	if d.HasUserData {
		f.checkUserApproach(d, i)
	}
}

// checkUserApproach warns about inconsistent approach data that the user
// supplied. Unlike published data, it is still written.
func (f *Fitter) checkUserApproach(d *Draft, i int) {
	r := d.Runways[i]
	r.Surface = "" // It may be too long, because text is fitted later.
	// Reading an Enigma file has already reported its contradictions.
	isReported := d.Origin == source.EnigmaFile && r.ValidateApproach(&d.Airport) != nil
	if r.Validate() != nil || isReported {
		return
	}
	for _, err := range []error{d.validateApproach(&r), d.CheckDuplicate(i)} {
		if err != nil {
			f.Log.Warnf(d.Location, "runways.thresholds", "%s %s: %w; written as given",
				d.Ident, r.Designation, err)
		}
	}
}
