package merge

import (
	"slices"

	"avtool/internal/ewd/fit"
)

// entry is an airport or a waypoint, with its state in the merge.
type entry struct {
	fit.Draft
	originalIdent string // as its list gave it
	file          *file
	rank          rank     // of Ident
	mergedInto    *entry   // the airport that this row was merged into
	mergedRows    []*entry // the rows that were merged into this one
	// isNamed is set if a waypoint file has its name, even an empty one.
	isNamed bool
	// isUnlisted is set for a point of a waypoint file that no list accounts for.
	isUnlisted bool
}

// root returns the airport that the row was merged into, or the row itself.
func (e *entry) root() *entry {
	for e.mergedInto != nil {
		e = e.mergedInto
	}
	return e
}

// absorb merges a row into the airport, along with the rows already merged into
// that row.
func (e *entry) absorb(row *entry) {
	row.mergedInto = e
	e.mergedRows = append(e.mergedRows, row)
	e.mergedRows = append(e.mergedRows, row.mergedRows...)
}

// hasRow reports whether the airport, or any row merged into it, passes the
// test.
func (e *entry) hasRow(test func(*entry) bool) bool {
	return test(e) || slices.ContainsFunc(e.mergedRows, test)
}

func isUserData(e *entry) bool { return e.Origin.IsUserData() }

// isAirport is false once the entry is merged into another, or demoted to a waypoint.
func (e *entry) isAirport() bool { return e.mergedInto == nil && !e.Waypoint.OK }
