package merge

import (
	"errors"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// Result is the output of a build. Both lists are sorted by ident.
type Result struct {
	Airports  []*ewd.Airport
	Waypoints []ewd.Waypoint // only with Options.Waypoints
	report.Report
	// Listed tells which points of an old waypoint file the lists account for.
	Listed *Listed
}

// ErrNoCountries is returned for a country filter when no input has countries.
var ErrNoCountries = errors.New("--country cannot be used, because the list has no country column; use --bbox or --near")

// ErrNoCountriesInEWD is like ErrNoCountries, for inputs that are all Enigma files.
var ErrNoCountriesInEWD = errors.New("--country cannot be used, because an EWD file holds no countries; " +
	"use --bbox or --near, or filter when you build from the lists")

// Finish merges the lists, applies the filter and fits the result to the
// format. It logs the records that it cannot use.
func (b *Builder) Finish() (*Result, error) {
	if err := b.checkCountries(); err != nil {
		return nil, err
	}
	if !b.hasEntry(func(*entry) bool { return true }) && !b.published.isEmpty() {
		return nil, diag.Errorf("",
			"the input has runways or frequencies but no airports; give the list of airports too")
	}
	b.published.attach(b.files, &b.report)
	copyWaypointNames(b.files)
	m := &merger{
		mode:      b.options.Mode,
		log:       b.log,
		idents:    newIdentTable(b.files, b.log),
		published: &b.published.airports,
	}
	m.mergeFiles(b.files)
	airports := b.openAirports(m.airports)
	listed := &Listed{files: b.files, idents: m.idents}
	b.dropListedPoints(listed)
	waypoints := resolveWaypoints(b.files, m.idents, &b.report, b.log)

	result := b.emitAll(sortByIdent(append(airports, waypoints...)))
	b.report.Sort()
	result.Report = b.report
	result.Listed = listed
	return result, b.log.Err()
}

// openAirports returns the airports that remain after merging, and reports the closed ones.
func (b *Builder) openAirports(all []*entry) []*entry {
	open := make([]*entry, 0, len(all))
	for _, e := range all {
		switch {
		case !e.isAirport():
		case !e.Closed:
			open = append(open, e)
		case b.options.Filter.matchEntry(e):
			b.report.Record(e.originalIdent,
				report.Change{Field: "ident", Old: e.originalIdent, Reason: report.ClosedAirport})
		}
	}
	return open
}

func (b *Builder) hasEntry(test func(*entry) bool) bool {
	return slices.ContainsFunc(b.files, func(f *file) bool {
		return slices.ContainsFunc(f.airports, test) || slices.ContainsFunc(f.points, test)
	})
}

// hasLists reports whether any input is not an Enigma file.
func (b *Builder) hasLists() bool {
	return slices.ContainsFunc(b.files, func(f *file) bool { return f.origin != source.EnigmaFile })
}

func (b *Builder) checkCountries() error {
	if b.options.Filter.Countries == nil || !b.hasEntry(func(*entry) bool { return true }) {
		return nil
	}
	if !b.hasEntry(func(e *entry) bool { return e.Country != "" }) {
		if !b.hasLists() {
			return ErrNoCountriesInEWD
		}
		return ErrNoCountries
	}
	for _, code := range b.options.Filter.Countries {
		if !b.hasEntry(func(e *entry) bool { return strings.EqualFold(e.Country, code) }) {
			b.log.Warnf(diag.Location{}, "--country", "no list has an airport in %s", code)
		}
	}
	return nil
}
