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
	names := map[string][]*entry{}
	for _, f := range b.files {
		for _, point := range f.points {
			if point.isAirportsName() {
				names[point.Ident] = append(names[point.Ident], point)
			}
		}
	}
	for _, f := range b.files {
		if !f.origin.IsUsers() {
			continue
		}
		for _, e := range f.airports {
			for _, point := range slices.Backward(names[e.Ident]) {
				if point.isAt(e) {
					e.Name = cmp.Or(e.Name, point.Name)
					e.isNamed = true
					point.into = e
				}
			}
		}
	}
}

// isLike tells the pilot's own point from a neighbour that has its ident by chance.
func (e *entry) isLike(other *entry) bool {
	const samePointM = 1000
	return e.Position.Distance(other.Position) <= samePointM ||
		strings.EqualFold(FitName(e.Name), FitName(other.Name))
}

func (e *entry) isAt(other *entry) bool {
	return e.Position.Distance(other.Position) <= ewd.JoinToleranceM
}

// settlePoints gives idents to the points that are no airports, and returns them.
// The user's come first, then those whose code is free, then the rest.
func (b *Builder) settlePoints() []*entry {
	var all, beacons []*entry
	for _, f := range b.files {
		for _, point := range f.points {
			if point.isBeacon() {
				beacons = append(beacons, point)
			} else {
				all = append(all, point)
			}
		}
	}
	p := &pointTable{Builder: b, owners: make(map[string]*entry, len(all))}
	waiting := slices.DeleteFunc(all, p.takeUsers)
	waiting = slices.DeleteFunc(waiting, func(e *entry) bool {
		return usableIdent(e.stated) && p.claim(e, strings.ToUpper(e.stated), informalCode)
	})
	for _, e := range waiting {
		e.makeUpIdent(func(ident string) bool { return p.claim(e, ident, madeUp) })
	}
	return slices.Concat(slices.Collect(maps.Values(p.owners)), p.namesakes,
		b.settleBeacons(beacons))
}

// pointTable says which point has which ident.
type pointTable struct {
	*Builder
	owners map[string]*entry
	// namesakes are the pilot's points on a card whose idents something elsewhere has too.
	namesakes []*entry
}

// takeUsers deals with a point if it is the user's, whose ident is never changed.
func (p *pointTable) takeUsers(e *entry) bool {
	if !isUsers(e) {
		return false
	}
	earlier := p.owners[e.Ident]
	airport := p.idents.owner(e.Ident)
	switch {
	case e.into != nil:
	case airport != nil && e.isAirportsName() && e.isAt(airport) && e.isLike(airport):
	case airport != nil && e.file.origin == source.Stored:
		p.keepNamesake(e)
	case airport != nil:
		change := Change{Field: "ident", Old: e.Place.String(), Reason: BadValue}
		change.Detail = "a waypoint with an airport's ident"
		p.count(e.Ident, change)
	case earlier == nil:
		p.owners[e.Ident] = e
	case earlier.file == e.file && earlier.Position == e.Position: // A route comes back to it.
	case earlier.file == e.file && e.file.origin == source.Stored:
		p.keepNamesake(e)
	case earlier.file == e.file:
		p.log.BadRecord(e.Place, repeated(e.Ident, earlier.Place))
	default:
		p.replace(earlier, e)
	}
	return true
}

// claim gives a SeeYou point an ident that is free, or that another file has for the
// same place. Codes such as "1" or "START" recur in unrelated files.
func (p *pointTable) claim(e *entry, ident string, r rank) bool {
	if ident == "" || p.idents.owner(ident) != nil {
		return false
	}
	earlier := p.owners[ident]
	if earlier != nil {
		isSame := earlier.file != e.file && earlier.Position.Distance(e.Position) < sameCodeM &&
			(!isUsers(earlier) || earlier.isLike(e))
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

func (p *pointTable) keepNamesake(e *entry) {
	e.note(Change{Field: "ident", Old: e.Place.String(), Reason: Namesake})
	p.namesakes = append(p.namesakes, e)
}

func (p *pointTable) replace(earlier, later *entry) {
	later.succeed(earlier)
	p.owners[later.Ident] = later
}

// succeed makes a point take the place of an earlier file's.
func (e *entry) succeed(earlier *entry) {
	e.absorb(earlier)
	e.note(Change{
		Field:  "ident",
		Old:    earlier.Place.String(),
		New:    e.Place.String(),
		Reason: PointReplaced,
	})
}
