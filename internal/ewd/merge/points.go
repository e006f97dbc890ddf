package merge

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// isAirportWaypoint reports whether the entry is what a waypoint file holds of an airport.
func (e *entry) isAirportWaypoint() bool {
	return e.Origin == source.EnigmaFile && e.Waypoint.OK && ewd.Kinds.Has(ewd.Kind(e.Waypoint.V))
}

// copyWaypointNames gives the user's airports that have no name the one in a waypoint file.
// A point that has lent its name has no other part to play.
func copyWaypointNames(files []*file) {
	names := map[string][]*entry{}
	for _, f := range files {
		for _, point := range f.points {
			if point.isAirportWaypoint() {
				names[point.Ident] = append(names[point.Ident], point)
			}
		}
	}
	for _, f := range files {
		if !f.origin.IsUserData() {
			continue
		}
		for _, e := range f.airports {
			for _, point := range slices.Backward(names[e.Ident]) {
				if point.isNear(e) {
					e.Name = cmp.Or(e.Name, point.Name)
					e.isNamed = true
					point.mergedInto = e
				}
			}
		}
	}
}

// resembles tells the pilot's own point from a neighbour that has its ident by chance.
func (e *entry) resembles(other *entry) bool {
	const samePointM = 1000
	return e.Position.Distance(other.Position) <= samePointM ||
		strings.EqualFold(fit.Name(e.Name), fit.Name(other.Name))
}

func (e *entry) isNear(other *entry) bool {
	return e.Position.Distance(other.Position) <= ewd.JoinToleranceM
}

// resolveWaypoints gives idents to the points that are no airports, and returns them.
// The user's come first, then those whose code is free, then the rest.
func resolveWaypoints(files []*file, idents *identTable, changes *report.Report, log *diag.Log,
) []*entry {
	var all, beacons []*entry
	for _, f := range files {
		for _, point := range f.points {
			if point.isBeacon() {
				beacons = append(beacons, point)
			} else {
				all = append(all, point)
			}
		}
	}
	p := &waypointTable{
		idents: idents,
		report: changes,
		log:    log,
		owners: make(map[string]*entry, len(all)),
	}
	waiting := slices.DeleteFunc(all, p.addIfUserData)
	waiting = slices.DeleteFunc(waiting, func(e *entry) bool {
		return fit.IsUsableIdent(e.originalIdent) && p.claim(e, strings.ToUpper(e.originalIdent), informalCode)
	})
	for _, e := range waiting {
		e.generateIdent(func(ident string) bool { return p.claim(e, ident, generatedIdent) })
	}
	return slices.Concat(slices.Collect(maps.Values(p.owners)), p.duplicates,
		deduplicateBeacons(beacons))
}

// waypointTable says which point has which ident.
type waypointTable struct {
	idents *identTable // of the airports
	report *report.Report
	log    *diag.Log
	owners map[string]*entry
	// duplicates are the pilot's points on a card whose idents something elsewhere has too.
	duplicates []*entry
}

// addIfUserData deals with a point if it is the user's, whose ident is never changed.
func (p *waypointTable) addIfUserData(e *entry) bool {
	if !isUserData(e) {
		return false
	}
	earlier := p.owners[e.Ident]
	airport := p.idents.owner(e.Ident)
	switch {
	case e.mergedInto != nil:
	case airport != nil && e.isAirportWaypoint() && e.isNear(airport) && e.resembles(airport):
	case airport != nil && e.Origin == source.EnigmaFile:
		p.keepDuplicate(e)
	case airport != nil:
		change := report.Change{Field: "ident", Old: e.Location.String(), Reason: report.BadValue}
		change.Detail = "a waypoint with an airport's ident"
		p.report.Record(e.Ident, change)
	case earlier == nil:
		p.owners[e.Ident] = e
	case earlier.file == e.file && earlier.Position == e.Position: // A route comes back to it.
	case earlier.file == e.file && e.Origin == source.EnigmaFile:
		p.keepDuplicate(e)
	case earlier.file == e.file:
		p.log.BadRecord(e.Location, duplicateIdentError(e.Ident, earlier.Location))
	default:
		p.replace(earlier, e)
	}
	return true
}

// claim gives a SeeYou point an ident that is free, or that another file has for the
// same place. Codes such as "1" or "START" recur in unrelated files.
func (p *waypointTable) claim(e *entry, ident string, r rank) bool {
	if ident == "" || p.idents.owner(ident) != nil {
		return false
	}
	earlier := p.owners[ident]
	if earlier != nil {
		isNear := earlier.file != e.file && earlier.Position.Distance(e.Position) < sameCodeM
		isUsersOwnPoint := isUserData(earlier) && !earlier.resembles(e)
		isCoincidence := r == generatedIdent && earlier.Name != e.Name
		if !isNear || isUsersOwnPoint || isCoincidence {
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

func (p *waypointTable) keepDuplicate(e *entry) {
	e.Record(report.Change{Field: "ident", Old: e.Location.String(), Reason: report.DuplicateWaypointIdent})
	p.duplicates = append(p.duplicates, e)
}

func (p *waypointTable) replace(earlier, later *entry) {
	later.supersede(earlier)
	p.owners[later.Ident] = later
}

// supersede makes a point take the place of an earlier file's.
func (e *entry) supersede(earlier *entry) {
	e.absorb(earlier)
	e.Record(report.Change{
		Field:  "ident",
		Old:    earlier.Location.String(),
		New:    e.Location.String(),
		Reason: report.PointReplaced,
	})
}
