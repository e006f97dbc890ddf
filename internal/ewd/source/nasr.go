package source

import (
	"cmp"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/record/sheet"
)

// nasrKey joins the FAA's tables. It has the state, because FRQ.csv uses one
// code for facilities in different states, and a slash, which no ident of
// OurAirports has.
func nasrKey(state, id string) string { return state + "/" + id }

type nasrRunwayKey struct{ airport, runway string }

func nasrKind(siteType, use string) (kind ewd.Kind, known bool) {
	switch siteType {
	case "H":
		return ewd.Heliport, true
	case "C":
		return ewd.SeaplaneBase, true
	case "U":
		return ewd.UltralightField, true
	case "A", "G": // airport, gliderport
		if use == "PR" {
			return ewd.PrivateAirfield, true
		}
		return ewd.Airfield, true
	}
	return ewd.Unspecified, false
}

func (b *Builder) readNASRAirports(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	id, icao, state, country, name := col("ARPT_ID"), col("ICAO_ID"), col("STATE_CODE"), col("COUNTRY_CODE"), col("ARPT_NAME")
	siteType, use, status := col("SITE_TYPE_CODE"), col("FACILITY_USE_CODE"), col("ARPT_STATUS")
	lat, lon, elevation := col("LAT_DECIMAL"), col("LONG_DECIMAL"), col("ELEV")
	tower, certificate := col("TWR_TYPE_CODE"), col("FAR_139_TYPE_CODE")

	defer b.publish(len(b.entries))
	return b.eachRow(rows, func(r *row) {
		e := entry{stated: r.text(id), country: r.text(country), closed: strings.HasPrefix(r.text(status), "C")}
		e.Name, e.Position = r.text(name), r.position(lat, lon)
		e.ElevationFt = rounded[int16](r.number(elevation, ewd.Elevation))
		var known bool
		if e.Kind, known = nasrKind(r.text(siteType), r.text(use)); !known {
			e.pending = []Change{{Field: "kind", Old: r.text(siteType), New: e.Kind.String(), Reason: KindUnknown}}
		}
		// The FAA has no size classes; a tower or an airline certificate is the nearest thing.
		if e.Kind == ewd.Airfield && (strings.HasPrefix(r.text(tower), "ATCT") || r.text(certificate) != "") {
			e.Kind = ewd.MediumAirport
		}
		e.key, e.codes[icaoCode] = nasrKey(r.text(state), e.stated), r.text(icao)
		b.addPublished(r, &e)
	})
}

// nasrRunwayRows calls read with the runway that each row is about. Its two
// tables can come in either order.
func (b *Builder) nasrRunwayRows(rows *sheet.Sheet, read func(*row, *surveyedRunway)) error {
	id, state, name := findColumn(rows, "ARPT_ID"), findColumn(rows, "STATE_CODE"), findColumn(rows, "RWY_ID")
	if b.nasrRunways == nil {
		b.nasrRunways = map[nasrRunwayKey]*surveyedRunway{}
	}
	return b.eachRow(rows, func(r *row) {
		key := nasrRunwayKey{nasrKey(r.text(state), r.text(id)), r.text(name)}
		runway := b.nasrRunways[key]
		if runway == nil {
			runway = &surveyedRunway{key: key.airport}
			runway.ends[0].name, runway.ends[1].name, _ = strings.Cut(key.runway, "/")
			b.nasrRunways[key] = runway
			b.addRunway(runway)
		}
		read(r, runway)
	})
}

func (b *Builder) readNASRRunways(rows *sheet.Sheet) error {
	length, width, surface := findColumn(rows, "RWY_LEN"), findColumn(rows, "RWY_WIDTH"), findColumn(rows, "SURFACE_TYPE_CODE")
	return b.nasrRunwayRows(rows, func(r *row, runway *surveyedRunway) { runway.readSize(r, length, width, surface) })
}

func (b *Builder) readNASRRunwayEnds(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	columns := endColumns{
		name: col("RWY_END_ID"), lat: col("LAT_DECIMAL"), lon: col("LONG_DECIMAL"),
		elevation: col("RWY_END_ELEV"), heading: col("TRUE_ALIGNMENT"), displaced: col("DISPLACED_THR_LEN"),
	}
	lat, lon, elevation := col("LAT_DISPLACED_THR_DECIMAL"), col("LONG_DISPLACED_THR_DECIMAL"), col("DISPLACED_THR_ELEV")
	return b.nasrRunwayRows(rows, func(r *row, runway *surveyedRunway) {
		end := columns.read(r)
		end.threshold, end.thresholdFt = r.point(lat, lon), rounded[int16](r.number(elevation, ewd.Elevation))
		for i := range runway.ends {
			if r.err == nil && runway.ends[i].name == end.name {
				runway.ends[i] = end
			}
		}
	})
}

// nasrUses are the FAA's words for the types that pilots know by other ones.
var nasrUses = map[string]string{"LCL": "TWR", "APCH": "APP", "CD": "CLD", "UNICOM": "UNIC", "EMERG": "EMRG", "D-ATIS": "ATIS"}

func nasrFrequencyType(use string) string {
	for _, weather := range []string{"ASOS", "AWOS"} {
		if strings.Contains(use, weather) {
			return weather
		}
	}
	word, _, _ := strings.Cut(strings.ReplaceAll(use, "/", " "), " ")
	return cmp.Or(nasrUses[word], word)
}

func (b *Builder) readNASRFrequencies(rows *sheet.Sheet) error {
	col := func(name string) column { return findColumn(rows, name) }
	id, state, mhz, use, sector := col("SERVICED_FACILITY"), col("SERVICED_STATE"), col("FREQ"), col("FREQ_USE"), col("SECTORIZATION")
	return b.eachRow(rows, func(r *row) {
		// A cell can have a note after the number, as in "122.1R" or "116.8/115X".
		text := r.text(mhz)
		note := strings.TrimLeft(text, "0123456789.")
		value, err := ewd.Megahertz.Parse(strings.TrimSuffix(text, note), rows.Style())
		if err != nil {
			b.note(r.text(id), Change{Field: "frequencies.mhz", Old: text, Reason: BadValue})
			return
		}
		description := strings.Join(strings.Fields(r.text(use)+" "+r.text(sector)+" "+note), " ")
		b.addFrequency(nasrKey(r.text(state), r.text(id)),
			ewd.Frequency{Hz: ewd.ToHertz(value), Type: nasrFrequencyType(r.text(use)), Description: description})
	})
}
