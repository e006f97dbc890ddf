package fit

import (
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// AttachRunways adds the runways of a published table, with their approach data.
func (d *Draft) AttachRunways(rows []*source.Runway) {
	// Thresholds are checked against the airport's elevation, so that comes first.
	for _, row := range rows {
		if !row.Closed {
			d.borrowElevation(row.Ends[0].ElevationFt)
			d.borrowElevation(row.Ends[1].ElevationFt)
		}
	}
	d.Runways = slices.Grow(d.Runways, len(rows))
	for _, row := range rows {
		if row.Closed {
			d.Record(report.Change{Field: "runways", Old: row.Name(), Reason: report.ClosedRunway})
		} else {
			d.attachRunway(row)
		}
	}
	d.dropDuplicateApproaches()
}

// borrowElevation uses a runway end's elevation if the airport has none.
func (d *Draft) borrowElevation(runwayEnd opt.Value[int16]) {
	if runwayEnd.OK && !d.ElevationFt.OK {
		d.ElevationFt = runwayEnd
		d.HasBorrowedElevation = true
		d.Record(report.Change{
			Field:  "elevation_ft",
			New:    report.Feet(runwayEnd.V),
			Reason: report.ElevationFromRunway,
		})
	}
}

func (d *Draft) attachRunway(row *source.Runway) {
	r := ewd.Runway{LengthFt: row.LengthFt, WidthFt: row.WidthFt, Surface: row.Surface}
	designation, exact, ok := designationOf(row)
	if !ok {
		d.Record(report.Change{Field: "runways", Old: row.Name(), Reason: report.NoDesignation})
		d.addRunwayNote(strings.Trim(row.Name(), "/"), r.Summary())
		return
	}
	r.Designation = designation
	if !exact {
		r.OriginalDesignation = row.Name()
	}
	d.deriveApproach(&r, row)
	d.Runways = append(d.Runways, r)
}

// designationOf returns the nearest designation that the format has. If the
// names of the ends are not reciprocal, a stated heading or the positions of
// the ends decide which name is right.
func designationOf(row *source.Runway) (d ewd.Designation, exact, ok bool) {
	first, second := &row.Ends[0], &row.Ends[1]
	switch {
	case first.HeadingDeg.OK:
		return ewd.DesignationOnHeading(first.Name, second.Name, first.HeadingDeg.V)
	case second.HeadingDeg.OK:
		return ewd.DesignationOnHeading(first.Name, second.Name, second.HeadingDeg.V+180)
	case first.Position.OK && second.Position.OK && first.Position != second.Position:
		_, bearing := first.Position.V.Inverse(second.Position.V)
		return ewd.DesignationOnHeading(first.Name, second.Name, bearing)
	}
	return ewd.NearestDesignation(first.Name, second.Name)
}
