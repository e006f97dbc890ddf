package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// join merges a file's rows into the existing airports, and returns the rows
// that are new airports.
func (mg *merger) join(f *file) (added []*entry) {
	if len(mg.airports) == 0 || len(f.airports) == 0 {
		return f.airports
	}

	var matches []match
	for _, row := range f.airports {
		matches = append(matches, mg.candidates(row)...)
	}
	slices.SortStableFunc(matches, match.compare)

	j := fileJoin{merger: mg, matched: map[*entry]bool{}, bestRejected: map[*entry]match{}}
	for _, m := range matches {
		j.try(m)
	}
	for _, row := range f.airports {
		switch {
		case row.mergedInto != nil && row.mergedInto.Origin == source.Informal &&
			f.origin != source.Informal:
			j.demoteSiblings(row.mergedInto)
		case !j.matched[row] && j.handleUnmatched(row):
			added = append(added, row)
		}
	}
	return added
}

// candidates returns the few airports that best match a row.
func (mg *merger) candidates(row *entry) []match {
	const maxCandidates = 4
	owner := mg.idents.owner(row.Ident)
	correction := match{row: row, airport: owner, evidence: sameIdent, shared: row.Ident}
	if owner != nil {
		correction.metres = row.Position.Distance(owner.Position)
		if correction.metres <= maxCodeMatchM || owner.rank == userIdent {
			return []match{correction}
		}
	}
	var found []match
	codes := row.allCodes()
	mg.places.near(row.Position, maxCodeMatchM, func(airport *entry, metres float64) {
		if m := evaluateMatch(row, codes, airport, metres); m.evidence != noEvidence {
			found = append(found, m)
		}
	})
	// A user's ident refers to the airport that has it, at any distance. The
	// exception is when an airport at the user's position also has that code.
	isOpenByCode := func(m match) bool { return m.isByCode() && !m.airport.Closed }
	if owner != nil && !slices.ContainsFunc(found, isOpenByCode) {
		return []match{correction}
	}
	slices.SortFunc(found, match.compare)
	return found[:min(len(found), maxCandidates)]
}

// fileJoin matches the rows of one file. Each airport takes at most one row.
type fileJoin struct {
	*merger
	matched      map[*entry]bool  // rows and airports
	bestRejected map[*entry]match // for each row, the best match that was not merged
}

func (j *fileJoin) try(m match) {
	switch {
	case j.matched[m.row]:
	case j.matched[m.airport], m.row.Closed, m.airport.Closed, !j.mayJoin(m):
		// A closed airport is often listed next to its open successor.
		before, found := j.bestRejected[m.row]
		isBetter := found && before.airport.Closed && !m.airport.Closed
		if !found || isBetter {
			j.bestRejected[m.row] = m
		}
	case looksSwapped(m.airport.Position, m.row.Position):
		j.matched[m.row] = true
		j.log.BadRecordf(m.row.Location, "latitude",
			"latitude and longitude look swapped: %s has %s at %g, %g",
			m.airport.Location, m.airport.Ident, m.airport.Position.Lat, m.airport.Position.Lon)
	default:
		j.matched[m.row] = true
		j.matched[m.airport] = true
		j.checkAssumedUnit(m)
		if j.fills(m.row.Origin) || !m.isByCode() {
			j.fill(m)
		} else {
			j.replace(m)
		}
	}
}

// mayJoin keeps the user's strip separate from a neighbour that shares no code
// with it. Hundreds of real airfields have another within 1 km.
func (j *fileJoin) mayJoin(m match) bool {
	switch {
	case m.evidence == conflictingCodes:
		return false
	case m.isByCode(), j.mode == Fill:
		return true
	case isUserData(m.row):
		return false
	case m.row.Origin == source.Informal, !isUserData(m.airport):
		return true
	}
	// The ident in an EWD file would replace the row's own. Therefore merge only
	// rows that have no ICAO or GPS code.
	return m.airport.Origin == source.EnigmaFile && m.row.likelyICAO() == "" &&
		m.row.Codes.GPS == ""
}

// handleUnmatched handles a row that was not merged. It reports any near miss, and
// returns whether the row is a new airport.
func (j *fileJoin) handleUnmatched(row *entry) bool {
	if row.Origin == source.Informal {
		// Match again: another row of this file may have given the airport a name
		// that this row matches.
		for _, m := range j.candidates(row) {
			if m.airport.hasRow(row.isSibling) && m.evidence != conflictingCodes {
				row.demoteToWaypoint(m.airport)
				return false
			}
		}
	}
	m, hasMatch := j.bestRejected[row]
	if !hasMatch {
		return true
	}
	airport := m.airport.root()
	switch {
	case row.Closed || airport.Closed:
		m.recordClosure()
	case m.evidence == conflictingCodes && !isUserData(row):
		detail := airport.label() + " is " + distanceText(m.metres) + " away"
		row.Record(report.Change{Field: "ident", Old: row.originalIdent, Reason: report.NearDuplicate, Detail: detail})
	case !j.matched[m.airport]:
		own, other := row, airport
		if !isUserData(row) {
			own, other = airport, row
		}
		j.log.Warnf(own.Location, "ident", "%s is %s from %s, and both were kept; if they are the same airport, use its ident or --merge fill",
			own.Ident, distanceText(m.metres), other.label())
	}
	return true
}

func (e *entry) isSibling(other *entry) bool { return e.file == other.file }

// demoteSiblings is called when a later list confirms a SeeYou row as an
// airport. The other rows of that file for the same airfield become waypoints,
// as they would if the file had come second.
func (j *fileJoin) demoteSiblings(airport *entry) {
	var siblings []*entry
	j.places.near(airport.Position, maxCodeMatchM, func(other *entry, metres float64) {
		isFree := other.isSibling(airport) && len(other.mergedRows) == 0 && other != airport
		if isFree && evaluateMatch(other, other.allCodes(), airport, metres).evidence < conflictingCodes {
			siblings = append(siblings, other)
		}
	})
	for _, sibling := range siblings {
		j.idents.release(sibling)
		sibling.demoteToWaypoint(airport)
	}
}

// recordClosure reports an open airport that the other list marks as closed.
func (m match) recordClosure() {
	open, closed := m.airport.root(), m.row
	if open.Closed {
		open, closed = closed, open
	}
	isOpenNamesake := m.evidence == sharedWord && !m.row.Closed
	isSure := m.isByCode() || isOpenNamesake
	if !open.Closed && isSure {
		detail := "closed in " + closed.Location.String()
		open.Record(report.Change{
			Field:  "kind",
			Old:    open.Kind.String(),
			Reason: report.ClosedElsewhere,
			Detail: detail,
		})
	}
}

// demoteToWaypoint handles an extra row for an airfield, such as its finish
// line. The row that was merged is merely the nearest, so this row's
// frequencies also go to the airport.
func (e *entry) demoteToWaypoint(airport *entry) {
	change := report.Change{
		Field:  "kind",
		Old:    e.Kind.String(),
		Reason: report.ExtraRow,
		Detail: "of " + airport.Ident,
	}
	for i, partner := range pairRunways(airport.Runways, e.Runways, true) {
		if partner < 0 {
			change.Detail += ", without its runway " + e.Runways[i].Designation.String()
		}
	}
	e.Record(change)
	airport.fillFrequencies(e.Frequencies)
	e.Waypoint = opt.Of(ewd.WaypointType(ewd.Unspecified))
	e.Runways = nil
	e.Frequencies = nil
	e.Sections = nil
	e.Notes = nil
	e.file.points = append(e.file.points, e)
}

func looksSwapped(known, given geo.Point) bool {
	const nearM, farM = 20e3, 200e3
	swapped := geo.Point{Lat: given.Lon, Lon: given.Lat}
	return known.Distance(given) > farM && known.Distance(swapped) < nearM
}

// change returns the report entry for a merge.
func (m match) change() report.Change {
	c := report.Change{Field: "ident", Old: m.airport.Location.String(), New: m.row.Location.String()}
	apart := distanceText(m.metres) + " apart"
	switch m.evidence {
	case sameIdent, sharedCode:
		c.Reason = report.JoinedByCode
		c.Detail = "both are " + m.shared + ", " + apart
	case sharedWord:
		c.Reason = report.JoinedByName
		c.Detail = fmt.Sprintf("%q and %q, %s", m.airport.Name, m.row.Name, apart)
	default:
		c.Reason = report.JoinedByPosition
		c.Detail = fmt.Sprintf("%q and %q, %s", m.airport.Name, m.row.Name, apart)
	}
	return c
}

// label names an airport in a message, even before it has an ident.
func (e *entry) label() string {
	code := cmp.Or(e.Ident, e.originalIdent)
	if e.Name == "" {
		return code
	}
	return strings.TrimSpace(code + " " + diag.Quote(e.Name))
}

func distanceText(metres float64) string {
	if metres < 1000 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return fmt.Sprintf("%.1f km", metres/1000)
}
