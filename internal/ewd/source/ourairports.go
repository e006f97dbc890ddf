package source

import (
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// The four files of OurAirports.
var (
	ourAirportsNavaids = Table{
		Name:    "a table from OurAirports",
		Origin:  Published,
		Columns: []string{"ident", "type", "frequency_khz", "latitude_deg", "longitude_deg"},
		Rows:    readOurAirportsNavaids,
	}
	ourAirportsAirports = Table{
		Name:    "a table from OurAirports",
		Origin:  Published,
		Columns: []string{"ident", "type", "latitude_deg", "longitude_deg", "iso_country"},
		Rows:    readOurAirportsAirports,
	}
	ourAirportsRunways = Table{
		Name:    "a table from OurAirports",
		Origin:  Published,
		Columns: []string{"airport_ident", "le_ident", "he_ident"},
		Rows:    readOurAirportsRunways,
	}
	ourAirportsFrequencies = Table{
		Name:    "a table from OurAirports",
		Origin:  Published,
		Columns: []string{"airport_ref", "airport_ident", "frequency_mhz"},
		Rows:    readOurAirportsFrequencies,
	}
)

// ourAirportsKinds maps OurAirports' types.
var ourAirportsKinds = map[string]ewd.Kind{
	"large_airport":  ewd.MajorAirport,
	"medium_airport": ewd.MediumAirport,
	"small_airport":  ewd.Airfield,
	"heliport":       ewd.Heliport,
	"seaplane_base":  ewd.SeaplaneBase,
}

func readOurAirportsAirports(h Header, list *List) func(*Cells) {
	var (
		ident     = h.Column("ident")
		kind      = h.Column("type")
		name      = h.Column("name")
		country   = h.Column("iso_country")
		lat       = h.Column("latitude_deg")
		lon       = h.Column("longitude_deg")
		elevation = h.Column("elevation_ft")
		icao      = h.Column("icao_code")
		gps       = h.Column("gps_code")
		local     = h.Column("local_code")
		iata      = h.Column("iata_code")
	)
	return func(c *Cells) {
		a := &Place{Key: c.Text(ident), Country: c.Text(country)}
		a.Ident = a.Key
		a.Name = c.Text(name)
		a.Position = c.Position(lat, lon)
		a.ElevationFt = c.Elevation(elevation)
		a.Codes = Codes{
			ICAO:  c.Text(icao),
			GPS:   c.Text(gps),
			Local: c.Text(local),
			IATA:  c.Text(iata),
		}
		a.Closed = c.Text(kind) == "closed"
		var known bool
		a.Kind, known = ourAirportsKinds[c.Text(kind)]
		if !known && !a.Closed {
			a.recordUnknownKind(c.Text(kind))
		}
		c.AddAirport(list, a)
	}
}

func readOurAirportsRunways(h Header, list *List) func(*Cells) {
	var (
		airport = h.Column("airport_ident")
		closed  = h.Column("closed")
		length  = h.Column("length_ft")
		width   = h.Column("width_ft")
		surface = h.Column("surface")
		low     = ourAirportsEndColumns(h, "le_")
		high    = ourAirportsEndColumns(h, "he_")
	)
	return func(c *Cells) {
		runway := &Runway{
			Key:      c.Text(airport),
			Closed:   c.Text(closed) == "1",
			LengthFt: c.feet(length, ewd.Length),
			WidthFt:  c.feet(width, ewd.Width),
			Surface:  c.Text(surface),
			Ends:     [2]RunwayEnd{c.runwayEnd(low), c.runwayEnd(high)},
		}
		if c.OK() {
			list.Runways = append(list.Runways, runway)
		}
	}
}

func ourAirportsEndColumns(h Header, prefix string) *endColumns {
	return &endColumns{
		name:      h.Column(prefix + "ident"),
		lat:       h.Column(prefix + "latitude_deg"),
		lon:       h.Column(prefix + "longitude_deg"),
		elevation: h.Column(prefix + "elevation_ft"),
		heading:   h.Column(prefix + "heading_degT"),
		displaced: h.Column(prefix + "displaced_threshold_ft"),
	}
}

// anyMegahertz has no range, so that an impossible frequency does not make its
// row an error.
var anyMegahertz = quantity.Number{Unit: quantity.Megahertz, Places: 6}

func readOurAirportsFrequencies(h Header, list *List) func(*Cells) {
	var (
		airport     = h.Column("airport_ident")
		kind        = h.Column("type")
		description = h.Column("description")
		mhz         = h.Column("frequency_mhz")
	)
	return func(c *Cells) {
		f := &Frequency{Key: c.Text(airport)}
		if value := c.Number(mhz, anyMegahertz).V; value < 0 || value > ewd.Megahertz.Max {
			f.Unreadable = c.Text(mhz)
		} else {
			f.Hz = ewd.ToHertz(value)
		}
		f.Type = c.Text(kind)
		f.Description = c.Text(description)
		if c.OK() {
			list.Frequencies = append(list.Frequencies, f)
		}
	}
}

func readOurAirportsNavaids(h Header, list *List) func(*Cells) {
	var (
		ident   = h.Column("ident")
		kind    = h.Column("type")
		name    = h.Column("name")
		country = h.Column("iso_country")
		lat     = h.Column("latitude_deg")
		lon     = h.Column("longitude_deg")
		khz     = h.Column("frequency_khz")
	)
	kilohertz := quantity.Number{Unit: quantity.Kilohertz, Places: 3, Min: -1, Max: 4e6}
	return func(c *Cells) {
		a := &Place{Country: c.Text(country)}
		a.Ident = c.Text(ident)
		a.Name = c.Text(name)
		a.Position = c.Position(lat, lon)
		frequency := c.Number(khz, kilohertz).V // The list uses -1 for unknown.
		a.FrequencyHz = opt.If(ewd.ToHertz(max(0, frequency)/1000), frequency > 0)
		a.Waypoint = kindOfSymbol(c.Text(kind)).waypoint
		if !a.Waypoint.V.HasFrequency() {
			a.Waypoint = opt.Of(ewd.OtherBeacon)
			a.Record(report.Change{Field: "kind", Old: c.Text(kind), Reason: report.BadValue})
		}
		c.AddAirport(list, a)
	}
}
