package source

import (
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/record/sheet"
)

// ourKinds maps OurAirports' types, which a plain list may use as well.
var ourKinds = map[string]ewd.Kind{
	"large_airport":  ewd.MajorAirport,
	"medium_airport": ewd.MediumAirport,
	"small_airport":  ewd.Airfield,
	"heliport":       ewd.Heliport,
	"seaplane_base":  ewd.SeaplaneBase,
}

func (b *Builder) readOurAirports(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	ident, kind, name, country := col("ident"), col("type"), col("name"), col("iso_country")
	lat, lon, elevation := col("latitude_deg"), col("longitude_deg"), col("elevation_ft")
	icao, gps, local := col("icao_code"), col("gps_code"), col("local_code")

	defer b.publish(len(b.entries))
	return b.eachRow(rows, func(r *row) {
		e := entry{stated: r.text(ident), country: r.text(country), closed: r.text(kind) == "closed"}
		e.Name, e.Position = r.text(name), r.position(lat, lon)
		e.ElevationFt = rounded[int16](r.number(elevation, ewd.Elevation))
		var known bool
		if e.Kind, known = ourKinds[r.text(kind)]; !known && !e.closed {
			e.pending = []Change{{Field: "kind", Old: r.text(kind), New: e.Kind.String(), Reason: KindUnknown}}
		}
		e.key, e.codes = e.stated, [...]string{icaoCode: r.text(icao), gpsCode: r.text(gps), localCode: r.text(local)}
		b.addPublished(r, &e)
	})
}

// addPublished takes in an airport of a published list, unless its row is bad.
func (b *Builder) addPublished(r *row, e *entry) {
	if e.stated == "" {
		r.fail(column{}, diag.Errorf("ident", "missing"))
	}
	if r.fail(column{}, checkDamage(e.stated)); r.err == nil {
		e.place, e.published = r.rows.Place(), true
		b.add(*e)
	}
}

var (
	heading      = quantity.Number{Unit: quantity.Degrees, Places: 1}
	displacement = quantity.Number{Unit: quantity.Feet}
)

func (b *Builder) readOurRunways(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	airport, closed := col("airport_ident"), col("closed")
	length, width, surface := col("length_ft"), col("width_ft"), col("surface")
	var ends [2]endColumns
	for i, prefix := range []string{"le_", "he_"} {
		ends[i] = endColumns{
			name: col(prefix + "ident"), lat: col(prefix + "latitude_deg"), lon: col(prefix + "longitude_deg"),
			elevation: col(prefix + "elevation_ft"), heading: col(prefix + "heading_degT"), displaced: col(prefix + "displaced_threshold_ft"),
		}
	}
	return b.eachRow(rows, func(r *row) {
		runway := &surveyedRunway{key: r.text(airport), closed: r.text(closed) == "1"}
		runway.readSize(r, length, width, surface)
		runway.ends = [2]runwayEnd{ends[0].read(r), ends[1].read(r)}
		if r.err == nil {
			b.addRunway(runway)
		}
	})
}

func (b *Builder) readOurFrequencies(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	airport, kind, description, mhz := col("airport_ident"), col("type"), col("description"), col("frequency_mhz")
	return b.eachRow(rows, func(r *row) {
		f := ewd.Frequency{Hz: ewd.ToHertz(r.number(mhz, ewd.Megahertz).V), Type: r.text(kind), Description: r.text(description)}
		if r.err == nil {
			b.addFrequency(r.text(airport), f)
		}
	})
}
