package merge

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// Result is what a build comes to. Both lists are sorted by ident.
type Result struct {
	Airports  []*ewd.Airport
	Waypoints []ewd.Waypoint // only with Options.Waypoints
	Report
}

// ErrNoCountries is the error for a country filter that nothing could pass or fail.
var ErrNoCountries = errors.New("--country needs a list that names countries, " +
	"and an EWD file holds none; use --bbox or --near, or filter when building from the lists")

// Finish merges the lists, joins their tables, applies the filter and fits the
// rest to the format. It reports the records that it cannot use.
func (b *Builder) Finish() (*Result, error) {
	if err := b.checkCountries(); err != nil {
		return nil, err
	}
	if !b.hasEntry(func(*entry) bool { return true }) && len(b.runways)+len(b.frequencies) > 0 {
		return nil, diag.Errorf("",
			"the input has runways or frequencies but no airports; give the list of airports too")
	}
	b.attachPublished()
	b.copyWaypointNames()
	b.mergeFiles()
	all := sortByIdent(append(b.openAirports(), b.resolveWaypoints()...))

	result := b.emitAll(all)
	if b.nameless > 0 {
		b.log.Warnf(diag.Location{}, "name",
			"%s from an EWD file will have no name; give its waypoint file as an input too",
			diag.Plural(b.nameless, "airport"))
	}
	slices.SortStableFunc(b.account.Changes, func(a, b Change) int {
		return cmp.Or(strings.Compare(a.Airport, b.Airport), cmp.Compare(a.Reason, b.Reason))
	})
	result.Report = b.account
	return result, b.log.Err()
}

func (b *Builder) hasEntry(test func(*entry) bool) bool {
	return slices.ContainsFunc(b.files, func(f *file) bool {
		return slices.ContainsFunc(f.airports, test) || slices.ContainsFunc(f.points, test)
	})
}

func (b *Builder) checkCountries() error {
	if b.options.Filter.Countries == nil || !b.hasEntry(func(*entry) bool { return true }) {
		return nil
	}
	if !b.hasEntry(func(e *entry) bool { return e.Country != "" }) {
		return ErrNoCountries
	}
	for _, code := range b.options.Filter.Countries {
		if !b.hasEntry(func(e *entry) bool { return strings.EqualFold(e.Country, code) }) {
			b.log.Warnf(diag.Location{}, "--country", "no list has an airport in %s", code)
		}
	}
	return nil
}

// mergeFiles takes the lists in order. A table's rows wait if their airport has not come yet.
func (b *Builder) mergeFiles() {
	b.idents = newIdentTable(b.files)
	var waiting []*source.Row
	for _, f := range b.files {
		added := b.join(f)
		b.assignIdents(added)
		b.airports = append(b.airports, added...)
		b.places.add(added...)
		waiting = append(waiting, b.applyRows(f.rows)...)
	}
	for _, row := range b.applyRows(waiting) {
		b.log.BadRecordf(row.Location, "ident",
			"%s is in none of the airport lists, and this table has no latitude and longitude",
			diag.Quote(row.Ident))
	}
}

// fills reports whether the records of a list add to those before them.
func (b *Builder) fills(origin source.Origin) bool {
	return b.options.Mode == Fill || b.options.Mode == ByOrigin && !origin.IsUserData()
}

// openAirports returns the airports that are left after merging, and counts the closed ones.
func (b *Builder) openAirports() []*entry {
	open := make([]*entry, 0, len(b.airports))
	for _, e := range b.airports {
		switch {
		case e.mergedInto != nil, e.Waypoint.OK:
		case !e.Closed:
			open = append(open, e)
		case b.options.Filter.matchEntry(e):
			b.count(e.originalIdent, Change{Field: "ident", Old: e.originalIdent, Reason: ClosedAirport})
		}
	}
	return open
}
