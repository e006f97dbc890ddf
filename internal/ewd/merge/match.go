package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// join makes the rows of a file part of the airports that they are, and returns
// those that are new ones.
func (b *Builder) join(f *file) (newcomers []*entry) {
	if len(b.airports) == 0 || len(f.airports) == 0 {
		return f.airports
	}
	if b.places == nil {
		b.places = newGrid(b.airports)
	}
	var matches []match
	for _, row := range f.airports {
		matches = append(matches, b.candidates(row)...)
	}
	slices.SortStableFunc(matches, match.compare)

	j := joining{Builder: b, settled: map[*entry]bool{}, nearest: map[*entry]match{}}
	for _, m := range matches {
		j.try(m)
	}
	for _, row := range f.airports {
		switch {
		case row.into != nil && row.into.file.origin == source.Informal &&
			f.origin != source.Informal:
			j.dismissSiblings(row.into)
		case !j.settled[row] && j.isNew(row):
			newcomers = append(newcomers, row)
		}
	}
	return newcomers
}

// candidates returns the few airports that a row is most likely to be.
func (b *Builder) candidates(row *entry) []match {
	const most = 4
	holder := b.idents.owner(row.Ident)
	correction := match{row: row, airport: holder, evidence: sameIdent, shared: row.Ident}
	if holder != nil {
		correction.metres = row.Position.Distance(holder.Position)
		if correction.metres <= sameCodeM || holder.rank == usersIdent {
			return []match{correction}
		}
	}
	var found []match
	codes := row.allCodes()
	b.places.near(row.Position, sameCodeM, func(airport *entry, metres float64) {
		if m := weigh(row, codes, airport, metres); m.evidence != noEvidence {
			found = append(found, m)
		}
	})
	// The user's ident means that airport, wherever the user puts it, unless it is
	// also a code of one at the place.
	isOpenByCode := func(m match) bool { return m.isByCode() && !m.airport.Closed }
	if holder != nil && !slices.ContainsFunc(found, isOpenByCode) {
		return []match{correction}
	}
	slices.SortFunc(found, match.compare)
	return found[:min(len(found), most)]
}

// joining is the matching of one file, in which each airport takes one row at most.
type joining struct {
	*Builder
	settled map[*entry]bool  // rows and airports
	nearest map[*entry]match // for a row, the best match that did not join
}

func (j *joining) try(m match) {
	switch {
	case j.settled[m.row]:
	case j.settled[m.airport], m.row.Closed, m.airport.Closed, !j.mayJoin(m):
		// A closed airport is often listed beside the open one that followed it.
		if before, found := j.nearest[m.row]; !found || before.airport.Closed && !m.airport.Closed {
			j.nearest[m.row] = m
		}
	case looksSwapped(m.airport.Position, m.row.Position):
		j.settled[m.row] = true
		j.log.BadRecordf(m.row.Place, "latitude",
			"latitude and longitude look swapped: %s has %s at %g, %g",
			m.airport.Place, m.airport.Ident, m.airport.Position.Lat, m.airport.Position.Lon)
	default:
		j.settled[m.row] = true
		j.settled[m.airport] = true
		if j.fills(m.row.file.origin) || !m.isByCode() {
			j.fill(m)
		} else {
			j.replace(m)
		}
	}
}

// mayJoin keeps the user's own strip apart from a neighbour with which it shares no
// code: hundreds of real fields have one within 1 km.
func (j *joining) mayJoin(m match) bool {
	switch {
	case m.evidence == twoCodes:
		return false
	case m.isByCode(), j.options.Mode == Fill:
		return true
	case isUsers(m.row):
		return false
	case m.row.file.origin == source.Informal, !isUsers(m.airport):
		return true
	}
	// The user's ident would stay, so an EWD file takes only rows with no code to lose.
	return m.airport.file.origin == source.Stored && m.row.likelyICAO() == "" &&
		m.row.Codes.GPS == ""
}

// isNew says what there is to say about a row that joined nothing, and reports
// whether it is an airport of its own.
func (j *joining) isNew(row *entry) bool {
	if row.file.origin == source.Informal {
		// The row that has joined may have brought the airport a name that this one shares.
		for _, m := range j.candidates(row) {
			if m.airport.hasRow(row.isSibling) && m.evidence != twoCodes {
				row.becomePoint(m.airport)
				return false
			}
		}
	}
	m, hasMatch := j.nearest[row]
	if !hasMatch {
		return true
	}
	airport := m.airport.airport()
	switch {
	case row.Closed || airport.Closed:
		m.noteClosure()
	case m.evidence == twoCodes && !isUsers(row):
		detail := airport.label() + " is " + distanceText(m.metres) + " away"
		row.note(Change{Field: "ident", Old: row.stated, Reason: NearTwin, Detail: detail})
	case !j.settled[m.airport]:
		own, other := row, airport
		if !isUsers(row) {
			own, other = airport, row
		}
		j.log.Warnf(own.Place, "ident", "%s is %s from %s, and both stay; "+
			"if they are one airport, give yours that one's ident, or use --merge fill",
			own.Ident, distanceText(m.metres), other.label())
	}
	return true
}

func (e *entry) isSibling(other *entry) bool { return e.file == other.file }

// dismissSiblings is for a SeeYou row that a later list has shown to be an airport.
// The further rows of its file for that field become points, as if the file came second.
func (j *joining) dismissSiblings(airport *entry) {
	var siblings []*entry
	j.places.near(airport.Position, sameCodeM, func(other *entry, metres float64) {
		isFree := other.isSibling(airport) && len(other.others) == 0 && other != airport
		if isFree && weigh(other, other.allCodes(), airport, metres).evidence < twoCodes {
			siblings = append(siblings, other)
		}
	})
	for _, sibling := range siblings {
		j.idents.release(sibling)
		sibling.becomePoint(airport)
	}
}

// noteClosure tells of an open airport that the other list calls closed.
func (m match) noteClosure() {
	open, closed := m.airport.airport(), m.row
	if open.Closed {
		open, closed = closed, open
	}
	isSure := m.isByCode() || m.evidence == sharedWord && !m.row.Closed
	if !open.Closed && isSure {
		detail := "closed in " + closed.Place.String()
		open.note(Change{
			Field:  "kind",
			Old:    open.Kind.String(),
			Reason: ClosedElsewhere,
			Detail: detail,
		})
	}
}

// becomePoint is for a further row of one field, such as its finish line. The row that
// joined is only the nearest, so a frequency that this one alone has goes to the airport.
func (e *entry) becomePoint(airport *entry) {
	change := Change{
		Field:  "kind",
		Old:    e.Kind.String(),
		Reason: FurtherRow,
		Detail: "of " + airport.Ident,
	}
	for i, partner := range pairRunways(airport.Runways, e.Runways, true) {
		if partner < 0 {
			change.Detail += ", without its runway " + e.Runways[i].Designation.String()
		}
	}
	e.note(change)
	airport.fillFrequencies(e.Frequencies)
	e.Waypoint = opt.Of(ewd.WaypointType(ewd.Unspecified))
	e.Runways = nil
	e.Frequencies = nil
	e.Sections = nil
	e.notes = nil
	e.file.points = append(e.file.points, e)
}

func looksSwapped(known, given geo.Point) bool {
	const nearM, farM = 20e3, 200e3
	swapped := geo.Point{Lat: given.Lon, Lon: given.Lat}
	return known.Distance(given) > farM && known.Distance(swapped) < nearM
}

// change returns the report's line for a join.
func (m match) change() Change {
	c := Change{Field: "ident", Old: m.airport.Place.String(), New: m.row.Place.String()}
	apart := distanceText(m.metres) + " apart"
	switch m.evidence {
	case sameIdent, sharedCode:
		c.Reason = JoinedByCode
		c.Detail = "both are " + m.shared + ", " + apart
	case sharedWord:
		c.Reason = JoinedByName
		c.Detail = fmt.Sprintf("%q and %q, %s", m.airport.Name, m.row.Name, apart)
	default:
		c.Reason = JoinedByPlace
		c.Detail = fmt.Sprintf("%q and %q, %s", m.airport.Name, m.row.Name, apart)
	}
	return c
}

// label names an airport in a message, even before it has its ident.
func (e *entry) label() string {
	code := cmp.Or(e.Ident, e.stated)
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

func positionText(p geo.Point) string {
	return quantity.Format(p.Lat) + "," + quantity.Format(p.Lon)
}
