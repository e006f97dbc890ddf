package merge

import (
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// This file decides which points of an old waypoint file came from the lists.
// The lists' current records replace those. The rest may be the pilot's own.

// Fate is what the lists say about a point of an old waypoint file.
type Fate uint8

// The fates.
const (
	Unlisted  Fate = iota // no list has the point
	Current               // a list has it under the same ident
	Renamed               // a list has it under another ident
	Corrected             // the user's own list gives its ident to a place elsewhere
	Closed                // a list marks it as closed
)

// Listed is an index of the lists' rows, before any filter.
type Listed struct {
	files  []*file
	idents *identTable

	// These are built by the first search that needs them.
	rows       []*entry
	positions  *geo.Index
	userPoints map[string]*entry
}

// Fate returns what the lists say about a point.
func (l *Listed) Fate(w *ewd.Waypoint) Fate {
	place := &source.Place{
		Airport:  ewd.Airport{Ident: w.Ident, Name: w.Name, Position: w.Position},
		Waypoint: opt.Of(w.Type),
	}
	fate, _ := l.find(&entry{Draft: fit.Draft{Place: place, Origin: source.EnigmaFile}})
	return fate
}

// find returns an old point's fate, and the row that decides it.
func (l *Listed) find(old *entry) (Fate, *entry) {
	airport := l.idents.owner(old.Ident)
	// A point of no particular kind may be the pilot's, and share the ident by chance.
	isAirport := airport != nil && old.isAirportWaypoint() && old.isNear(airport) &&
		(old.Waypoint.V.IsLandable() || old.resembles(airport))
	if isAirport {
		return Current, airport
	}
	l.index()
	fate, found := Unlisted, (*entry)(nil)
	for _, neighbour := range l.positions.Within(old.Position, ewd.JoinToleranceM) {
		row := l.rows[neighbour.ID]
		// An open airport is often listed next to its closed predecessor, so a better fate wins.
		if f := row.fateOf(old); f != Unlisted && (fate == Unlisted || f < fate) {
			fate, found = f, row.root()
		}
	}
	switch {
	case fate == Current || old.isBeacon():
	case airport != nil && airport.hasRow(isUserSupplied):
		return Corrected, airport
	case l.userPoints[old.Ident] != nil:
		return Corrected, l.userPoints[old.Ident]
	}
	return fate, found
}

func isUserSupplied(e *entry) bool { return e.Origin == source.UserSupplied }

func (l *Listed) index() {
	if l.positions != nil {
		return
	}
	l.userPoints = map[string]*entry{}
	var positions []geo.Point
	for _, f := range l.files {
		if f.origin == source.EnigmaFile {
			continue
		}
		for _, row := range slices.Concat(f.airports, f.points) {
			l.rows = append(l.rows, row)
			positions = append(positions, row.Position)
			if row.Waypoint.OK && isUserSupplied(row) && !row.isBeacon() {
				l.userPoints[row.Ident] = row
			}
		}
	}
	l.positions = geo.NewIndex(positions)
}

// fateOf returns what a list's row says about an old point nearby.
func (e *entry) fateOf(old *entry) Fate {
	const samePointM = 10
	metres := e.Position.Distance(old.Position)
	hasIdent := strings.EqualFold(e.originalIdent, old.Ident)
	switch {
	case e.isBeacon() || old.isBeacon():
		if e.isBeacon() && old.isBeacon() && hasIdent && e.isSameBeacon(old) {
			return Current
		}
	case !e.Waypoint.OK:
		return e.airportFateOf(old, metres)
	case hasIdent && metres <= maxCodeMatchM && e.resembles(old):
		return Current
	}
	// A point with no usable code of its own got a generated ident.
	isIdentifiable := old.Name != "" || !isUserSupplied(e)
	if e.Waypoint == old.Waypoint && metres <= samePointM && isIdentifiable && fit.IsSameName(e.Name, old.Name) {
		return Renamed
	}
	return Unlisted
}

func (e *entry) airportFateOf(old *entry, metres float64) Fate {
	if !old.isAirportWaypoint() || metres > maxCodeMatchM {
		return Unlisted
	}
	// A list that marks an airport as closed no longer gives its kind.
	isLikeKind := e.Closed || old.Waypoint.V.IsLandable() == ewd.WaypointType(e.Kind).IsLandable()
	isNamesake := isLikeKind && metres <= maxNameMatchM && old.Name != "" && fit.IsSameName(e.Name, old.Name)
	hasCode := (old.Waypoint.V.IsLandable() || old.resembles(e)) && slices.Contains(e.allCodes(), old.Ident)
	switch {
	case !isNamesake && !hasCode:
		return Unlisted
	case e.root().Closed:
		return Closed
	}
	return Renamed
}

// dropListedPoints removes the points of waypoint files that the lists have
// superseded, and marks those that the lists do not have.
func (b *Builder) dropListedPoints(listed *Listed) {
	hasLists := b.hasLists()
	isSuperseded := func(old *entry) bool {
		if old.mergedInto != nil {
			return false
		}
		fate, row := listed.find(old)
		change := report.Change{Field: "ident", Old: old.Ident}
		switch {
		case fate == Unlisted:
			old.isUnlisted = hasLists
			return false
		case row.Waypoint.OK && (fate == Current || (fate == Corrected && row.file.number < old.file.number)):
			return false // Of two records of one point, the later file's wins.
		case fate == Current, fate == Renamed && row.Waypoint.OK:
			return true
		case fate == Renamed:
			change.New, change.Reason = row.Ident, report.OldPointRenamed
		case fate == Corrected:
			change.Old, change.New, change.Reason = old.Location.String(), row.Location.String(), report.PointReplaced
		case fate == Closed:
			change.Reason = report.OldPointClosed
		}
		b.report.Record(old.Ident, change)
		return true
	}
	for _, f := range b.files {
		if f.origin == source.EnigmaFile {
			f.points = slices.DeleteFunc(f.points, isSuperseded)
		}
	}
}
