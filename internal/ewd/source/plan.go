package source

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
	"avtool/internal/record/input"
)

// planFields lists the fields of a route's points in CSV or JSON. Only the
// position is required.
func planFields() record.Schema[airportRow] {
	type row = airportRow
	ident := record.String("ident", func(a *row) *string { return &a.Ident })
	return slices.Concat(
		record.Schema[row]{ident.Aliases("icao", "code", "identifier", "waypoint", "fix")},
		airportRowFields().Without("ident"),
		record.Schema[row]{
			record.Derived[row]("course_deg", record.Text, nil),
			record.Derived[row]("total_nm", record.Text, nil),
		})
}

func readPlanPoints(in *File, list *List) error {
	r := &userReader{in: in, list: list}
	return input.Read(
		in.Input,
		planFields(),
		in.Options.Read,
		func(row *airportRow, location diag.Location) error {
			row.Location = location
			row.Ident = strings.TrimSpace(row.Ident)
			r.takeFrequencies(row)
			if err := checkSpreadsheetMangling(row.Ident); err != nil {
				in.Log.BadRecord(location, err)
				return in.Log.Err()
			}
			if row.Ident == "" && len(row.Name) <= ewd.MaxIdent {
				row.Ident = row.Name
			}
			list.Places = append(list.Places, &row.Place)
			return nil
		},
	)
}

// AsWaypoint returns the place as a waypoint. It does not shorten the ident or
// the name.
func (a *Place) AsWaypoint() ewd.Waypoint {
	w := a.Airport.Waypoint()
	w.Type = a.Waypoint.Or(w.Type)
	w.FrequencyHz = a.FrequencyHz
	w.ElevationFt = opt.If(w.ElevationFt.V, a.ElevationFt.OK && w.Type.HasElevation())
	return w
}
