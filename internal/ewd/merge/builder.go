// Package merge makes one set of airports from many lists, fits it to what an
// Enigma file can hold, and keeps account of every change.
//
// Each airport first gets its own list's runways and frequencies (published.go).
// Then the lists are taken in order: a row is matched with the airports so far
// (match.go), and fills or replaces one (fill.go, replace.go), or else becomes a
// new one and gets an ident (idents.go). Last, what passes the filter is fitted
// to the format (emit.go, fit.go).
package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd/source"
)

// Options say what a Builder keeps and records.
type Options struct {
	Filter    Filter
	Mode      Mode
	Waypoints bool // the waypoint file is wanted, so names matter
	Report    bool // changes are listed, and not just counted
}

// Mode is what a later list's record does to the same airport in an earlier one.
type Mode string

// The modes.
const (
	ByOrigin Mode = "" // Whole for the user's own files, and Fill for published ones
	Fill     Mode = "fill"
	Whole    Mode = "whole"
)

// Builder gathers lists. Add them in the user's order, then call Finish.
type Builder struct {
	options Options
	log     *diag.Log
	account Report

	files       []*file
	directory   keyIndex
	runways     []*source.Runway
	runwayParts map[runwayPart]*source.Runway
	frequencies []*source.Frequency

	airports []*entry // all that have been taken in, even if they were replaced since
	places   *grid    // nil until a second list needs it
	idents   identTable
	nameless int // airports of EWD files that no waypoint file names
}

// file is one list.
type file struct {
	number   int // counted from 1
	origin   source.Origin
	airports []*entry
	points   []*entry
	rows     []*source.Row // of the user's tables: one for each ident
}

// entry is an airport or another point on its way into the files.
type entry struct {
	*source.Airport
	originalIdent string // the ident as its list gave it
	file          *file
	rank          rank // of Ident

	mergedInto *entry   // the airport that this row has become part of
	mergedRows []*entry // the rows that have become part of this one
	changes    []Change // to be counted if it is written
	notes      []string // for its text section

	hasBorrowedElevation bool
	hasUsersRows         bool // from a table
	isNamed              bool // by a waypoint file, even if that name is empty
}

// New returns an empty Builder.
func New(options Options, log *diag.Log) *Builder {
	return &Builder{options: options, log: log, runwayParts: map[runwayPart]*source.Runway{}}
}

// Add takes in a list, which the Builder may change.
func (b *Builder) Add(list *source.List) {
	f := &file{number: len(b.files) + 1, origin: list.Origin}
	b.files = append(b.files, f)
	f.airports = make([]*entry, 0, len(list.Airports))
	entries := make([]entry, len(list.Airports))
	for i, a := range list.Airports {
		e := &entries[i]
		*e = entry{Airport: a, originalIdent: a.Ident, file: f}
		b.account.Read.add(&a.Airport, a.Waypoint.OK)
		b.prepare(e)
		if a.Waypoint.OK {
			f.points = append(f.points, e)
		} else {
			f.airports = append(f.airports, e)
		}
	}
	b.sortAndDeduplicate(f)
	for _, runway := range list.Runways {
		b.addRunway(runway)
	}
	b.frequencies = append(b.frequencies, list.Frequencies...)
	b.account.Read.Frequencies += len(list.Frequencies)
	b.addRows(f, list.Rows)
}

func (b *Builder) prepare(e *entry) {
	if b.options.Filter.Countries != nil && e.Country != "" {
		b.normalizeCountry(e)
	}
	for _, remark := range e.Remarks {
		e.noteRemark(remark)
	}
	switch e.file.origin {
	case source.UserSupplied:
		e.Ident = strings.ToUpper(e.originalIdent)
		b.warnOfFrequencies(e.Airport)
	case source.EnigmaFile:
		b.warnOfFrequencies(e.Airport)
	default:
		e.Ident = ""
		e.tuneAll()
	}
}

// sortAndDeduplicate sorts a list by its content, so that the order of its rows decides
// nothing, and drops the airports that it has twice.
func (b *Builder) sortAndDeduplicate(f *file) {
	switch {
	case f.origin == source.Informal:
		slices.SortFunc(f.airports, byContent)
		slices.SortFunc(f.points, byContent)
	case f.origin.IsUserData():
		slices.SortStableFunc(f.airports, byIdent)
		f.airports = b.dropDuplicates(f.airports, func(e *entry) string { return e.Ident })
	default:
		sortByKey(f.airports)
		f.airports = b.dropDuplicates(f.airports, func(e *entry) string { return e.Key })
		b.directory.add(f.airports)
	}
}

func byIdent(a, b *entry) int { return strings.Compare(a.Ident, b.Ident) }

func byContent(a, b *entry) int {
	order := cmp.Or(
		strings.Compare(a.originalIdent, b.originalIdent),
		strings.Compare(a.Name, b.Name),
		cmp.Compare(a.Position.Lat, b.Position.Lat),
		cmp.Compare(a.Position.Lon, b.Position.Lon))
	if order != 0 {
		return order
	}
	whole := func(e *entry) string {
		return fmt.Sprint(e.Airport.Airport, e.Waypoint, e.FrequencyHz)
	}
	return strings.Compare(whole(a), whole(b))
}

func (b *Builder) dropDuplicates(sorted []*entry, key func(*entry) string) []*entry {
	unique := sorted[:0]
	for _, e := range sorted {
		if n := len(unique); n > 0 && key(unique[n-1]) == key(e) {
			b.log.BadRecord(e.Location, duplicateIdentError(cmp.Or(e.Ident, e.originalIdent), unique[n-1].Location))
		} else {
			unique = append(unique, e)
		}
	}
	return unique
}

func duplicateIdentError(ident string, first diag.Location) error {
	where := first.String()
	if first.Line > 0 {
		where = fmt.Sprintf("line %d (%s)", first.Line, first)
	}
	return diag.Errorf("ident", "%s is also on %s; an ident can stand once in a list", ident, where)
}

// root returns the airport that the row has become part of, or the row itself.
func (e *entry) root() *entry {
	for e.mergedInto != nil {
		e = e.mergedInto
	}
	return e
}

// absorb makes a row, and all that had become part of it, part of the airport.
func (e *entry) absorb(row *entry) {
	row.mergedInto = e
	e.mergedRows = append(e.mergedRows, row)
	e.mergedRows = append(e.mergedRows, row.mergedRows...)
}

// hasRow reports whether any row of the airport passes the test.
func (e *entry) hasRow(test func(*entry) bool) bool {
	return test(e) || slices.ContainsFunc(e.mergedRows, test)
}

func isUserData(e *entry) bool { return e.file.origin.IsUserData() }
