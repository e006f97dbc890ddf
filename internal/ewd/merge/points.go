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

// isAirportWaypoint reports whether the entry is an airport's record in a
// waypoint file.
func (e *entry) isAirportWaypoint() bool {
	return e.Origin == source.EnigmaFile && e.Waypoint.OK && ewd.Kinds.Has(ewd.Kind(e.Waypoint.V))
}

// copyWaypointNames gives the user's unnamed airports their names from a
// waypoint file. Those waypoints count as merged into the airports.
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

// resembles distinguishes the same point from an unrelated one that happens to
// share its ident.
func (e *entry) resembles(other *entry) bool {
	const samePointM = 1000
	return e.Position.Distance(other.Position) <= samePointM ||
		fit.IsSameName(e.Name, other.Name)
}

func (e *entry) isNear(other *entry) bool {
	return e.Position.Distance(other.Position) <= ewd.JoinToleranceM
}

// resolveWaypoints assigns idents to the points that are not airports, and
// returns them. The user's points go first, then those whose code is free, and
// then the rest.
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

// waypointTable assigns unique idents to waypoints.
type waypointTable struct {
	idents *identTable // of the airports
	report *report.Report
	log    *diag.Log
	owners map[string]*entry
	// duplicates are the pilot's waypoints from a card whose idents are also
	// used elsewhere.
	duplicates []*entry
}

// addIfUserData adds e and returns true if it is the user's point. Its ident is
// never changed.
func (p *waypointTable) addIfUserData(e *entry) bool {
	if !isUserData(e) {
		return false
	}
	earlier := p.owners[e.Ident]
	airport := p.idents.owner(e.Ident)
	switch {
	case e.mergedInto != nil:

	case airport != nil && e.Origin == source.EnigmaFile:
		p.keepDuplicate(e)
	case airport != nil:
		change := report.Change{Field: "ident", Old: e.Location.String(), Reason: report.BadValue}
		change.Detail = "a waypoint with an airport's ident"
		p.report.Record(e.Ident, change)
	case earlier == nil:
		p.owners[e.Ident] = e
	case earlier.file == e.file && earlier.Position == e.Position: // A route can visit a point twice.
	case earlier.file == e.file && e.Origin == source.EnigmaFile:
		p.keepDuplicate(e)
	case earlier.file == e.file:
		p.log.BadRecord(e.Location, duplicateIdentError(e.Ident, earlier.Location))
	default:
		p.replace(earlier, e)
	}
	return true
}

// claim gives a point an ident that is free, or that another file uses for the
// same place. Codes such as "1" or "START" recur in unrelated files.
func (p *waypointTable) claim(e *entry, ident string, r rank) bool {
	if ident == "" || p.idents.owner(ident) != nil {
		return false
	}
	earlier := p.owners[ident]
	if earlier != nil {
		isNear := earlier.file != e.file && earlier.Position.Distance(e.Position) < maxCodeMatchM
		isUsersOwnPoint := isUserData(earlier) && !earlier.resembles(e)
		isCoincidence := r == generatedIdent && !fit.IsSameName(earlier.Name, e.Name)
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

// supersede makes e replace a point from an earlier file.
func (e *entry) supersede(earlier *entry) {
	e.absorb(earlier)
	e.isUnlisted = e.isUnlisted && earlier.isUnlisted
	e.Record(report.Change{
		Field:  "ident",
		Old:    earlier.Location.String(),
		New:    e.Location.String(),
		Reason: report.PointReplaced,
	})
}
