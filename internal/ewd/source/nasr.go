package source

import (
	"strings"

	"avtool/internal/ewd"
)

// The four files of the FAA's NASR subscription that a build uses.
var (
	nasrAirports = Table{
		Name:    "a table from the FAA's NASR",
		Origin:  Official,
		Columns: []string{"ARPT_ID", "ARPT_NAME", "LAT_DECIMAL", "LONG_DECIMAL"},
		Rows:    nasrAirportRows,
	}
	nasrRunwayEnds = Table{
		Name:    "a table from the FAA's NASR",
		Origin:  Official,
		Columns: []string{"ARPT_ID", "RWY_ID", "RWY_END_ID"},
		Rows:    nasrRunwayEndRows,
	}
	nasrRunways = Table{
		Name:    "a table from the FAA's NASR",
		Origin:  Official,
		Columns: []string{"ARPT_ID", "RWY_ID", "RWY_LEN"},
		Rows:    nasrRunwayRows,
	}
	nasrFrequencies = Table{
		Name:    "a table from the FAA's NASR",
		Origin:  Official,
		Columns: []string{"SERVICED_FACILITY", "FREQ", "FREQ_USE"},
		Rows:    nasrFrequencyRows,
	}
)

// nasrKey returns the key that joins the FAA's tables. It includes the state,
// because FRQ.csv reuses codes across states. The slash keeps it distinct from
// OurAirports' idents.
func nasrKey(state, id string) string { return state + "/" + id }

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

func nasrAirportRows(h Header, list *List) func(*Cells) {
	var (
		id          = h.Column("ARPT_ID")
		icao        = h.Column("ICAO_ID")
		state       = h.Column("STATE_CODE")
		country     = h.Column("COUNTRY_CODE")
		name        = h.Column("ARPT_NAME")
		siteType    = h.Column("SITE_TYPE_CODE")
		use         = h.Column("FACILITY_USE_CODE")
		status      = h.Column("ARPT_STATUS")
		lat         = h.Column("LAT_DECIMAL")
		lon         = h.Column("LONG_DECIMAL")
		elevation   = h.Column("ELEV")
		tower       = h.Column("TWR_TYPE_CODE")
		certificate = h.Column("FAR_139_TYPE_CODE")
	)
	return func(c *Cells) {
		a := &Place{Key: nasrKey(c.Text(state), c.Text(id)), Country: c.Text(country)}
		a.Ident = c.Text(id)
		a.Name = c.Text(name)
		a.Position = c.Position(lat, lon)
		a.ElevationFt = c.Elevation(elevation)
		a.Codes = Codes{ICAO: c.Text(icao), Local: a.Ident}
		a.Closed = strings.HasPrefix(c.Text(status), "C")
		var known bool
		a.Kind, known = nasrKind(c.Text(siteType), c.Text(use))
		if !known {
			a.recordUnknownKind(c.Text(siteType))
		}
		// The FAA has no size classes, so a tower or an airline certificate
		// stands in for one.
		isBusy := strings.HasPrefix(c.Text(tower), "ATCT") || c.Text(certificate) != ""
		if a.Kind == ewd.Airfield && isBusy {
			a.Kind = ewd.MediumAirport
		}
		c.AddAirport(list, a)
	}
}

// nasrRunwayParts reads a table whose rows each give part of a runway.
func nasrRunwayParts(h Header, list *List, read func(*Cells, *Runway)) func(*Cells) {
	var (
		id    = h.Column("ARPT_ID")
		state = h.Column("STATE_CODE")
		name  = h.Column("RWY_ID")
	)
	return func(c *Cells) {
		runway := &Runway{Key: nasrKey(c.Text(state), c.Text(id)), Part: c.Text(name)}
		runway.Ends[0].Name, runway.Ends[1].Name, _ = strings.Cut(runway.Part, "/")
		read(c, runway)
		if c.OK() {
			list.Runways = append(list.Runways, runway)
		}
	}
}

func nasrRunwayRows(h Header, list *List) func(*Cells) {
	var (
		length  = h.Column("RWY_LEN")
		width   = h.Column("RWY_WIDTH")
		surface = h.Column("SURFACE_TYPE_CODE")
	)
	return nasrRunwayParts(h, list, func(c *Cells, runway *Runway) {
		runway.LengthFt = c.feet(length, ewd.Length)
		runway.WidthFt = c.feet(width, ewd.Width)
		runway.Surface = c.Text(surface)
	})
}

func nasrRunwayEndRows(h Header, list *List) func(*Cells) {
	pavement := &endColumns{
		name:      h.Column("RWY_END_ID"),
		lat:       h.Column("LAT_DECIMAL"),
		lon:       h.Column("LONG_DECIMAL"),
		elevation: h.Column("RWY_END_ELEV"),
		heading:   h.Column("TRUE_ALIGNMENT"),
		displaced: h.Column("DISPLACED_THR_LEN"),
	}
	var (
		lat       = h.Column("LAT_DISPLACED_THR_DECIMAL")
		lon       = h.Column("LONG_DISPLACED_THR_DECIMAL")
		elevation = h.Column("DISPLACED_THR_ELEV")
	)
	return nasrRunwayParts(h, list, func(c *Cells, runway *Runway) {
		end := c.runwayEnd(pavement)
		end.Threshold = c.optionalPosition(lat, lon)
		end.ThresholdFt = c.Elevation(elevation)
		for i := range runway.Ends {
			if runway.Ends[i].Name == end.Name {
				runway.Ends[i] = end
			}
		}
	})
}
