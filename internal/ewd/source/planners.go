package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
)

// The point tables of Little Navmap and GPSBabel. Each may lack its header.
var (
	littleNavmap = Table{
		Origin:  Informal,
		Columns: []string{"type", "name", "ident", "latitude", "longitude", "magnetic declination"},
		Headerless: headerlessTitles(
			`^[A-Z]\w*,("[^"]*"|[^,"]*),[^,]*,-?\d+\.\d+,-?\d+\.\d+,[-\d.]*,[-\d.]*,.*,.*,`,
			"type,name,ident,latitude,longitude,elevation,declination,tags,description,"+
				"region,visible,edited,file",
		),
		Rows: littleNavmapRows,
	}
	gpsbabel = Table{
		Origin:     Informal,
		Columns:    []string{"no", "latitude", "longitude"},
		Matches:    isGPSBabelHeader,
		Headerless: headerlessTitles(`^-?\d+\.\d{5}, -?\d+\.\d{5}, `, "latitude,longitude,name"),
		Rows:       gpsbabelRows,
	}
)

// headerlessTitles returns a function for Table.Headerless that recognises rows
// by a pattern.
func headerlessTitles(pattern, titles string) func(string) []string {
	row := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(start string) []string {
		line, _, _ := strings.Cut(start, "\n")
		if strings.Count(line, ".") < 2 || !row().MatchString(line) {
			return nil
		}
		return strings.Split(titles, ",")
	}
}

func littleNavmapRows(h sheet.Header, list *List) func(*Cells) {
	var (
		kind        = h.Column("type")
		name        = h.Column("name")
		ident       = h.Column("ident")
		lat         = h.Column("latitude")
		lon         = h.Column("longitude")
		elevation   = h.Column("elevation")
		description = h.Column("description")
	)
	return func(c *Cells) {
		p := mapPoint{
			ident:       c.Text(ident),
			label:       c.Text(name),
			description: c.Text(description),
			symbols:     []string{c.Text(kind)},
			position:    c.Position(lat, lon),
			elevationFt: c.Elevation(elevation),
			location:    c.Location(),
		}
		if a := p.place(c.options); c.OK() {
			list.Places = append(list.Places, a)
		}
	}
}

// gpsbabelTitles are the columns of GPSBabel's unicsv format. A list with any
// other column is the user's own, and its altitudes may not be in metres.
var gpsbabelTitles = strings.Fields(
	`no latitude longitude name ident altitude description notes symbol
depth proximity temperature speed course fix hdop vdop pdop satellites heartrate cadence power date time url`,
)

func isGPSBabelHeader(h sheet.Header) bool {
	isOther := func(title string) bool { return !slices.Contains(gpsbabelTitles, record.NormalizeName(title)) }
	return h.Index("no") == 0 && h.Index("latitude") == 1 && !slices.ContainsFunc(h, isOther) &&
		!h.Has("ident", "name")
}

func gpsbabelRows(h sheet.Header, list *List) func(*Cells) {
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
