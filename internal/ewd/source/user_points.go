package source

import (
	"slices"

	"avtool/internal/diag"
	"avtool/internal/record"
)

// pointRow is a point in a table from a map or a planner, or a GeoJSON feature.
type pointRow struct {
	airportRow
	description string
	// symbols may each state the point's kind.
	symbols [4]string
}

func pointRowFields() record.Schema[pointRow] {
	type row = pointRow
	fields := record.Schema[row]{
		record.String("ident", func(p *row) *string { return &p.Ident }),
		record.String("description", func(p *row) *string { return &p.description }),
	}
	for i, name := range []string{"kind", "type", "symbol", "aeroway"} {
		fields = append(fields, record.String(name, func(p *row) *string { return &p.symbols[i] }))
	}
	shared := append(airportRowFields().Without("ident", "kind"), legFields()...)
	return append(fields, record.Embed(shared, func(p *row) *airportRow { return &p.airportRow })...)
}

func (r *userReader) addPoint(row *pointRow, location diag.Location) error {
	point := mapPoint{
		ident:       row.Ident,
		label:       row.Name,
		description: row.description,
		symbols:     row.symbols[:],
		position:    row.Position,
		elevationFt: row.ElevationFt,
		location:    location,
	}
	a := point.place(&r.in.Options)
	a.Country, a.HasAssumedUnit = row.Country, row.HasAssumedUnit

	row.Waypoint, row.Location = a.Waypoint, location
	r.takeFrequencies(&row.airportRow)
	a.FrequencyHz = row.FrequencyHz
	if !a.Waypoint.OK {
		r.takeRunways(&row.airportRow)
		a.Frequencies, a.Runways = row.Frequencies, row.Runways
		a.Changes = slices.Concat(a.Changes, row.Changes)
		if row.Sections != nil {
			a.Sections = row.Sections
		}
	}
	r.list.Places = append(r.list.Places, a)
	return r.in.Log.Err()
}
