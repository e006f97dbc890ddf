// Package merge decides which rows of several lists are the same airport, and
// which list's values win.
//
// A build has four steps:
//
//  1. Each published airport gets its list's runways and frequencies (published.go).
//  2. The lists are merged in order. A row is matched with the airports so far
//     (match.go, evidence.go), and then fills one in (fill.go), replaces one
//     (replace.go), or becomes a new airport with an ident of its own (idents.go).
//  3. Points of an old waypoint file that the lists supersede are dropped
//     (old_points.go). Waypoints and beacons get their idents (points.go, beacons.go).
//  4. Whatever passes the filter goes to package fit (emit.go).
package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// Options configure a Builder.
type Options struct {
	Filter     Filter
	Mode       Mode
	Approaches fit.Approaches
	Waypoints  bool // a waypoint file will be written, so names matter
	Report     bool // list each change, in addition to counting it
}

// Mode says how a later list's record is merged into an earlier list's airport.
type Mode string

// The modes.
const (
	ByOrigin Mode = "" // Whole for the user's own files, and Fill for published ones
	Fill     Mode = "fill"
	Whole    Mode = "whole"
)

// Builder collects lists. Add them in the user's order, then call Finish.
type Builder struct {
	options   Options
	log       *diag.Log
	report    report.Report
	files     []*file
	published publishedTables
}

// file is one input list.
type file struct {
	number   int // counted from 1
	origin   source.Origin
	airports []*entry
	points   []*entry
	rows     []*source.Row // from the user's tables, one for each ident
}

// New returns an empty Builder.
func New(options Options, log *diag.Log) *Builder {
	return &Builder{options: options, log: log, report: report.Report{KeepChanges: options.Report}}
}

// Add adds a list. The Builder may modify it.
func (b *Builder) Add(list *source.List) {
	f := &file{number: len(b.files) + 1, origin: list.Origin}
	b.files = append(b.files, f)
	f.airports = make([]*entry, 0, len(list.Places))
	entries := make([]entry, len(list.Places))
	for i, a := range list.Places {
		e := &entries[i]
		*e = entry{Draft: fit.NewDraft(a, f.origin), originalIdent: a.Ident, file: f}
		b.report.Read.Add(&a.Airport, a.Waypoint.OK)
		b.prepare(e)
		if a.Waypoint.OK {
			f.points = append(f.points, e)
		} else {
			f.airports = append(f.airports, e)
		}
	}
	b.sortAndDeduplicate(f)
	b.published.add(list, &b.report.Read)
	b.addRows(f, list.Rows)
}

func (b *Builder) prepare(e *entry) {
	if b.options.Filter.Countries != nil && e.Country != "" {
		b.normalizeCountry(e)
	}
	switch e.Origin {
	case source.UserSupplied:
		e.Ident = strings.ToUpper(e.originalIdent)
		fit.CheckUserFrequencies(e.Place, e.Origin, b.log)
	case source.EnigmaFile:
		if e.Waypoint.OK && !ewd.IsPrintableASCII(e.Ident) {
			e.generateIdent(func(ident string) bool {
				e.Ident = ident
				return ident != ""
			})
		}
		fit.CheckUserFrequencies(e.Place, e.Origin, b.log)
	default:
		e.Ident = ""
		e.CorrectFrequencies()
	}
}

// sortAndDeduplicate sorts a list by content, so that the order of its rows
// does not affect the result. It reports and drops duplicate airports.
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
		b.published.airports.add(f.airports)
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
		return fmt.Sprint(e.Airport, e.Waypoint, e.FrequencyHz)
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
	if first.Line > 0 {
		return diag.Errorf("ident", "duplicate ident %s (first on line %d)", ident, first.Line)
	}
	return diag.Errorf("ident", "duplicate ident %s (first at %s)", ident, first)
}
