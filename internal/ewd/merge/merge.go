package merge

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
)

// Result is what a build comes to. Both lists are sorted by ident.
type Result struct {
	Airports  []*ewd.Airport
	Waypoints []ewd.Waypoint // only with Options.Waypoints
	Account
}

// ErrNoCountries is the error for a country filter that nothing could pass or fail.
var ErrNoCountries = errors.New(
	"--country needs a list that names countries, and an EWD file holds none; " +
		"use --bbox or --near, or filter when building from the lists")

// Finish merges the lists, joins their tables, applies the filter and fits the
// rest to the format. It reports the records that it cannot use.
func (b *Builder) Finish() (*Result, error) {
	if err := b.checkCountries(); err != nil {
		return nil, err
	}
	if len(b.entries) == 0 && len(b.runways)+len(b.frequencies) > 0 {
		return nil, diag.Errorf("",
			"the input has runways or frequencies but no airports; give the list of airports too")
	}
	winners := b.merge()
	for _, e := range winners {
		e.kept = b.options.Filter.keepsEntry(e)
		if !e.kept {
			b.account.FilteredOut++
		}
	}
	for _, e := range b.entries {
		if e.Closed && b.options.Filter.keepsEntry(e) {
			b.note(e.stated, Change{Field: "ident", Old: e.stated, Reason: ClosedAirport})
		}
	}
	b.joinPublished(winners)
	for _, t := range b.tables {
		b.joinTable(t, winners)
	}

	result := &Result{Airports: make([]*ewd.Airport, 0, len(winners))}
	if b.options.Waypoints {
		result.Waypoints = make([]ewd.Waypoint, 0, len(winners))
	}
	for _, e := range winners {
		if e.kept {
			b.emit(e, result)
		}
	}
	if b.nameless > 0 {
		b.log.Warnf(diag.Place{}, "name",
			"%s from an EWD file will have no name; give its waypoint file as an input too",
			diag.Count(b.nameless, "airport"))
	}
	slices.SortStableFunc(b.account.Changes,
		func(a, b Change) int { return strings.Compare(a.Airport, b.Airport) })
	result.Account = b.account
	return result, b.log.Err()
}

func (b *Builder) checkCountries() error {
	if b.options.Filter.Countries == nil || len(b.entries) == 0 {
		return nil
	}
	if !slices.ContainsFunc(b.entries, func(e *entry) bool { return e.Country != "" }) {
		return ErrNoCountries
	}
	for _, code := range b.options.Filter.Countries {
		if !slices.ContainsFunc(b.entries,
			func(e *entry) bool { return strings.EqualFold(e.Country, code) }) {
			b.log.Warnf(diag.Place{}, "--country", "no list has an airport in %s", code)
		}
	}
	return nil
}

func (b *Builder) emit(e *entry, result *Result) {
	if !b.options.Waypoints && (e.Waypoint.OK || e.Name != "") {
		b.account.Unwritten++
		if e.Waypoint.OK {
			return
		}
	}
	if err := b.fit(e); err != nil {
		b.log.Bad(e.Place, err)
		return
	}
	b.account.Kept.add(&e.Airport.Airport, e.Waypoint.OK)
	if !e.Waypoint.OK {
		result.Airports = append(result.Airports, &e.Airport.Airport)
	}
	if b.options.Waypoints {
		w := e.Airport.Airport.Waypoint()
		w.Type = e.Waypoint.Or(w.Type)
		w.FrequencyHz = e.FrequencyHz
		result.Waypoints = append(result.Waypoints, w)
	}
}

// merge returns one entry for each ident, sorted by ident.
func (b *Builder) merge() []*entry {
	type ranked struct {
		key   uint64
		order int
	}
	b.nameTheNameless()
	order := make([]ranked, 0, len(b.entries))
	for i, e := range b.entries {
		if !e.Closed {
			order = append(order, ranked{key: identKey(e.Ident), order: i})
		}
	}
	slices.SortFunc(order,
		func(a, b ranked) int { return cmp.Or(cmp.Compare(a.key, b.key), a.order-b.order) })

	winners := make([]*entry, 0, len(order))
	for i, r := range order {
		e := b.entries[r.order]
		if i == 0 || order[i-1].key != r.key {
			winners = append(winners, e)
		} else {
			winners[len(winners)-1] = b.contest(winners[len(winners)-1], e)
		}
	}
	return winners
}

// identKey packs an ident into a number that sorts as the ident does.
func identKey(ident string) uint64 {
	var key uint64
	for i := range min(len(ident), 7) {
		key |= uint64(ident[i]) << (56 - 8*i)
	}
	return key | uint64(len(ident)&0xFF)
}

// find returns the entry with the given ident among sorted ones, or nil.
func find(sorted []*entry, ident string) *entry {
	i, found := slices.BinarySearchFunc(sorted, ident,
		func(e *entry, ident string) int { return strings.Compare(e.Ident, ident) })
	if !found {
		return nil
	}
	return sorted[i]
}

// contest returns which of two entries with one ident stays.
func (b *Builder) contest(earlier, later *entry) *entry {
	switch {
	case earlier.Waypoint.OK != later.Waypoint.OK:
		airport, point := earlier, later
		if earlier.Waypoint.OK {
			airport = later
			point = earlier
		}
		if _, isItsName := b.names[point.Ident]; !isItsName {
			b.note(point.Ident, Change{
				Field:  "ident",
				Old:    point.Place.String(),
				Reason: BadValue,
				Detail: "a waypoint with an airport's ident",
			})
		}
		return airport
	case earlier.file == later.file && earlier.Waypoint.OK && earlier.Position == later.Position:
		return earlier // a route that comes back to a point
	case earlier.file == later.file:
		b.log.Bad(later.Place, repeated(later.Ident, earlier.Place))
		return earlier
	case looksSwapped(earlier.Position, later.Position):
		b.log.Bad(later.Place,
			diag.Errorf("latitude", "latitude and longitude look swapped: %s has %s at %g, %g",
				earlier.Place, earlier.Ident, earlier.Position.Lat, earlier.Position.Lon))
		return earlier
	}
	later.replaces = earlier
	later.Country = cmp.Or(later.Country, earlier.Country)
	return later
}

func repeated(ident string, first diag.Place) error {
	where := first.String()
	if first.Line > 0 {
		where = fmt.Sprintf("line %d (%s)", first.Line, first)
	}
	return diag.Errorf("ident", "%s is also on %s; an ident can stand once in a list", ident, where)
}

func looksSwapped(known, given geo.Point) bool {
	const nearM, farM = 20e3, 200e3
	return known.Distance(geo.Point{Lat: given.Lon, Lon: given.Lat}) < nearM &&
		known.Distance(given) > farM
}
