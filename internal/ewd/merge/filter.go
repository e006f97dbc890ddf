package merge

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
)

// Filter picks airports and waypoints. The zero Filter keeps all.
type Filter struct {
	Countries []string // ISO 3166 codes
	Kinds     []ewd.WaypointType
	Area      geo.Area
}

// Match reports whether a point passes the filter, its country aside.
func (f *Filter) Match(kind ewd.WaypointType, p geo.Point) bool {
	return (f.Kinds == nil || slices.Contains(f.Kinds, kind)) && f.Area.Contains(p)
}

// matchEntry goes by the country of any of the airport's lists. One with no country
// passes, so that a private strip stays in the region that it is added to.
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

// normalizeCountry makes a code of the entry's country. One that is not known cannot be
// held against it.
func (b *Builder) normalizeCountry(e *entry) {
	code, ok := geo.Country(e.Country)
	if !ok {
		b.log.Warnf(e.Location, "country",
			"%s is not known, so --country lets it pass; write its two letters",
			diag.Quote(e.Country))
	}
	e.Country = code
}
