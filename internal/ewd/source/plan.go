package source

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// planFields lists the fields of a route's points in CSV or JSON. Only the
// position is required.
func planFields() record.Schema[airportRow] {
	ident := record.String("ident", func(a *airportRow) *string { return &a.Ident })
	return slices.Concat(record.Schema[airportRow]{ident}, airportRowFields().Without("ident"), legFields())
}

// legFields lists the further columns that a printed route has. They are ignored.
func legFields() record.Schema[airportRow] {
	return record.Schema[airportRow]{
		record.Derived[airportRow]("course_deg", record.Text, nil),
		record.Derived[airportRow]("total_nm", record.Text, nil),
	}
}

func (r *userReader) addPlanPoint(row *airportRow, location diag.Location) error {
	row.Location = location
	row.Ident = strings.TrimSpace(row.Ident)
	r.takeFrequencies(row)
	if err := checkSpreadsheetMangling(row.Ident); err != nil {
		r.in.Log.BadRecord(location, err)
		return r.in.Log.Err()
	}
	if row.Ident == "" && len(row.Name) <= ewd.MaxIdent {
		row.Ident = row.Name
	}
	r.list.Places = append(r.list.Places, &row.Place)
	return nil
}

// AsWaypoint returns the place as a waypoint. It does not shorten the ident or
// the name.
func (a *Place) AsWaypoint() ewd.Waypoint {
	w := a.Airport.Waypoint()
	w.Type = a.Waypoint.Or(w.Type)
	w.FrequencyHz = a.FrequencyHz
	w.RawData = a.RawData
	w.ElevationFt = opt.If(w.ElevationFt.V, a.ElevationFt.OK && w.Type.HasElevation())
	return w
}
