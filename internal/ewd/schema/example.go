package schema

import (
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Example returns a typical airport, for a template.
func Example() ewd.Airport {
	designation, _, _ := ewd.NearestDesignation("09", "27")
	return ewd.Airport{
		Ident:       "XAVT",
		Kind:        ewd.Airfield,
		Name:        "Example Field",
		Position:    geo.Point{Lat: -33.9, Lon: 18.6},
		ElevationFt: opt.Of[int16](151),
		Frequencies: []ewd.Frequency{{Type: "TWR", Hz: 118_100_000}},
		Runways:     []ewd.Runway{{Designation: designation, LengthFt: 3000, WidthFt: 60, Surface: "ASP"}},
	}
}

// OneRowFields lists the columns in which a list gives an airport with exactly one
// frequency and one runway.
func OneRowFields() record.Schema[ewd.Airport] {
	runway := record.Embed(runwayFields().Without("designation"), func(a *ewd.Airport) *ewd.Runway { return &a.Runways[0] })
	return slices.Concat(AirportFields().Without("frequencies", "runways", "sections"), record.Schema[ewd.Airport]{
		record.Derived("frequency_mhz", record.Text, func(a *ewd.Airport) (string, bool) {
			return a.Frequencies[0].Type + " " + ewd.FormatMHz(a.Frequencies[0].Hz), true
		}),
		record.Derived("runway", record.Text, func(a *ewd.Airport) (string, bool) { return a.Runways[0].Designation.String(), true }),
	}, runway)
}
