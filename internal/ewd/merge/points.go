package merge

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// isAirportsName reports whether the entry is what a waypoint file holds of an airport.
func (e *entry) isAirportsName() bool {
	return e.file.origin == source.Stored && e.Waypoint.OK && ewd.Kinds.Has(ewd.Kind(e.Waypoint.V))
}

// lendNames gives the user's airports that have no name the one in a waypoint file.
// A point that has lent its name has no other part to play.
func (b *Builder) lendNames() {
	names := map[string]*entry{}
	for _, f := range b.files {
		for _, point := range f.points {
			if point.isAirportsName() {
				names[point.Ident] = point
			}
		}
	}
	for _, f := range b.files {
		if !f.origin.IsUsers() {
			continue
		}
		for _, e := range f.airports {
			if point := names[e.Ident]; point != nil {
				e.Name = cmp.Or(e.Name, point.Name)
				e.isNamed = true
				point.into = e
			}
		}
	}
}

// settlePoints gives idents to the points that are no airports, and returns them.
// The user's come first, then those whose code is free, then the rest.
func (b *Builder) settlePoints() []*entry {
	var all []*entry
	for _, f := range b.files {
		all = append(all, f.points...)
	}
	p := pointTable{Builder: b, owners: make(map[string]*entry, len(all))}
	waiting := slices.DeleteFunc(all, p.takeUsers)
	waiting = slices.DeleteFunc(waiting, func(e *entry) bool {
		return usableIdent(e.stated) && p.claim(e, strings.ToUpper(e.stated), informalCode)
	})
	for _, e := range waiting {
		e.makeUpIdent(func(ident string) bool { return p.claim(e, ident, madeUp) })
	}
	return slices.Collect(maps.Values(p.owners))
}

// pointTable says which point has which ident.
type pointTable struct {
	*Builder
	owners map[string]*entry
}

// takeUsers deals with a point if it is the user's, whose ident is never changed.
func (p pointTable) takeUsers(e *entry) bool {
	if !isUsers(e) {
		return false
	}
	earlier := p.owners[e.Ident]
	switch {
	case e.into != nil:
	case p.idents.owner(e.Ident) != nil:
		if !e.isAirportsName() {
			change := Change{Field: "ident", Old: e.Place.String(), Reason: BadValue}
			change.Detail = "a waypoint with an airport's ident"
			p.count(e.Ident, change)
		}
	case earlier == nil:
		p.owners[e.Ident] = e
	case earlier.file == e.file && earlier.Position == e.Position: // A route comes back to it.
	case earlier.file == e.file:
		p.log.Bad(e.Place, repeated(e.Ident, earlier.Place))
	default:
		p.replace(earlier, e)
	}
	return true
}

// claim gives a SeeYou point an ident that is free, or that another file has for the
// same place. Codes such as "1" or "START" recur in unrelated files.
func (p pointTable) claim(e *entry, ident string, r rank) bool {
	if ident == "" || p.idents.owner(ident) != nil {
		return false
	}
	earlier := p.owners[ident]
	if earlier != nil {
		isSame := earlier.file != e.file && earlier.Position.Distance(e.Position) < sameCodeM
		if !isSame || r == madeUp && earlier.Name != e.Name {
			return false
		}
	}
	e.Ident = ident
	e.rank = r
	switch {
	case earlier == nil:
		p.owners[ident] = e
	case earlier.file.number < e.file.number:
		p.replace(earlier, e)
	default:
		p.replace(e, earlier)
	}
	return true
}

func (p pointTable) replace(earlier, later *entry) {
	later.absorb(earlier)
	later.note(Change{
		Field:  "ident",
		Old:    earlier.Place.String(),
		New:    later.Place.String(),
		Reason: PointReplaced,
	})
	p.owners[later.Ident] = later
}
