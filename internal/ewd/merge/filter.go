package merge

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
)

// Filter selects airports and waypoints. The zero Filter matches all.
type Filter struct {
	Countries []string // ISO 3166 codes
	Kinds     []ewd.WaypointType
	Area      geo.Area
}

// Match applies every condition except the countries.
func (f *Filter) Match(kind ewd.WaypointType, p geo.Point) bool {
	return (f.Kinds == nil || slices.Contains(f.Kinds, kind)) && f.Area.Contains(p)
}

// matchEntry accepts an airport if any of its lists gives a wanted country. It
// also accepts one with no country, so that a private strip is not dropped from
// the region that it was added to.
func (f *Filter) matchEntry(e *entry) bool {
	isWanted := func(row *entry) bool {
		return slices.ContainsFunc(f.Countries, func(code string) bool {
			return strings.EqualFold(code, row.Country)
		})
	}
	inCountry := f.Countries == nil || e.hasRow(isWanted) || !e.hasRow(hasCountry)
	return inCountry && f.Match(e.Waypoint.Or(ewd.WaypointType(e.Kind)), e.Position)
}

func hasCountry(e *entry) bool { return e.Country != "" }

func (e *entry) clearCountry() {
	e.Country = ""
	for _, row := range e.mergedRows {
		row.Country = ""
	}
}

// normalizeCountry converts the entry's country to its ISO code. An
// unrecognised country is treated as missing.
func (b *Builder) normalizeCountry(e *entry) {
	code, ok := geo.Country(e.Country)
	if !ok {
		b.log.Warnf(e.Location, "country",
			"unknown country %s, so --country keeps this airport; use a two-letter code",
			diag.Quote(e.Country))
	}
	e.Country = code
}
