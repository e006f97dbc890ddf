package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// gpsbabel reads GPSBabel's formats unicsv and csv. They are not built-in
// mappings, because unicsv is recognised by the columns that it lacks.
var gpsbabel = Table{
	Name:       "GPSBabel's CSV",
	Origin:     Informal,
	Columns:    []string{"no", "latitude", "longitude"},
	Matches:    isGPSBabelHeader,
	Headerless: gpsbabelCSVTitles,
	Rows:       gpsbabelRows,
}

var gpsbabelCSVRow = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?\d+\.\d{5}, -?\d+\.\d{5}, `)
})

func gpsbabelCSVTitles(firstRow string) []string {
	if strings.Count(firstRow, ".") < 2 || !gpsbabelCSVRow().MatchString(firstRow) {
		return nil
	}
	return []string{"latitude", "longitude", "name"}
}

// gpsbabelTitles are the columns of GPSBabel's unicsv format. A list with any
// other column is the user's own, and its altitudes may not be in metres.
var gpsbabelTitles = strings.Fields(
	`no latitude longitude name ident altitude description notes symbol
depth proximity temperature speed course fix hdop vdop pdop satellites heartrate cadence power date time url`,
)

func isGPSBabelHeader(h Header) bool {
	isOther := func(title string) bool { return !slices.Contains(gpsbabelTitles, record.NormalizeName(title)) }
	return h.Index("no") == 0 && h.Index("latitude") == 1 && !slices.ContainsFunc(h, isOther) &&
		!h.Has("ident", "name")
}

func gpsbabelRows(h Header, list *List) func(*Cells) {
	var (
		ident       = h.Column("ident") // only by --column
		name        = h.Column("name")
		lat         = h.Column("latitude")
		lon         = h.Column("longitude")
		altitude    = h.Column("altitude")
		description = h.Column("description", "notes")
		symbol      = h.Column("symbol")
	)
	return func(c *Cells) {
		p := mapPoint{
			label:       c.Text(name) + c.Text(ident),
			description: c.Text(description),
			symbols:     []string{c.Text(symbol)},
			position:    c.Position(lat, lon),
			location:    c.Location(),
		}
		c.fail("", p.setElevation(strings.Replace(c.Text(altitude), ",", ".", 1), quantity.Metres))
		a := p.place(c.options)
		if ident.Index >= 0 && ewd.Kind(a.Waypoint.V) == ewd.Unspecified {
			a.Waypoint.OK = false // Mapping an ident column marks the points as airports.
		}
		if c.OK() {
			list.Places = append(list.Places, a)
		}
	}
}
