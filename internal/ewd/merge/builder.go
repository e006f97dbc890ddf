// Package merge makes one set of airports from many lists, fits it to what an
// Enigma file can hold, and keeps account of every change.
package merge

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// Options say what a Builder keeps and records.
type Options struct {
	Filter    Filter
	Waypoints bool // the waypoint file is wanted, so names matter
	Report    bool // changes are listed, and not just counted
}

// Builder gathers lists. Add them in the user's order, then call Finish.
type Builder struct {
	options Options
	log     *diag.Log
	account Account

	files     int
	entries   []*entry // in the order read
	directory directory

	runways     []*source.Runway
	runwayParts map[runwayPart]*source.Runway
	frequencies []*source.Frequency
	tables      []*table
	names       map[string]string // from waypoint files, by ident
	nameless    int               // airports of EWD files that those do not name
}

// entry is an airport or another point on its way into the files.
type entry struct {
	*source.Airport
	stated string // the ident as its list gave it
	origin source.Origin
	file   int // which file it is from, counted from 1

	renamed  Reason // why Ident is not the stated one, if it is not
	kept     bool   // it won its ident and passed the filter
	replaces *entry // the entry of an earlier list that had its ident
}

// New returns an empty Builder.
func New(options Options, log *diag.Log) *Builder {
	return &Builder{
		options:     options,
		log:         log,
		runwayParts: map[runwayPart]*source.Runway{},
		names:       map[string]string{},
	}
}

// Add takes in a list, which the Builder may change.
func (b *Builder) Add(list *source.List) {
	b.files++
	first := len(b.entries)
	b.entries = slices.Grow(b.entries, len(list.Airports))
	entries := make([]entry, len(list.Airports))
	for i, a := range list.Airports {
		entries[i] = entry{Airport: a, stated: a.Ident, origin: list.Origin, file: b.files}
		b.add(&entries[i])
	}
	if list.Origin == source.Published || list.Origin == source.Official {
		b.publish(first)
	}
	for _, runway := range list.Runways {
		b.addRunway(runway)
	}
	b.frequencies = append(b.frequencies, list.Frequencies...)
	b.account.Read.Frequencies += len(list.Frequencies)
	b.addTable(list.Rows)
}

func (b *Builder) add(e *entry) {
	b.entries = append(b.entries, e)
	b.account.Read.add(&e.Airport.Airport, e.Waypoint.OK)
	e.renamed = IdentRaised
	switch {
	case e.origin == source.Stored:
		if e.Waypoint.OK && ewd.Kinds.Has(ewd.Kind(e.Waypoint.V)) {
			b.names[e.Ident] = e.Name
		}
	case e.origin == source.Own, e.origin == source.Informal && usableIdent(e.stated):
		e.Ident = strings.ToUpper(e.stated)
	default:
		e.Ident = ""
	}
}
