package merge

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/ewd/fit"
)

// isBeacon reports whether the entry is a radio beacon. Beacons need no unique
// ident: theirs repeat around the world, and may equal an airport's.
func (e *entry) isBeacon() bool {
	return e.Waypoint.V.IsBeacon()
}

// deduplicateBeacons returns each beacon once. A beacon in a later file
// replaces the same one in an earlier file.
func deduplicateBeacons(beacons []*entry) (settled []*entry) {
	byIdent := make(map[string][]int, len(beacons))
	for _, e := range beacons {
		e.Ident = strings.ToUpper(e.originalIdent)
		e.rank = rowIdent
		if !isUserData(e) && !fit.IsUsableIdent(e.Ident) {
			e.rank = generatedIdent
			e.generateIdent(func(ident string) bool {
				e.Ident = ident
				return ident != ""
			})
		}
		isSame := func(i int) bool { return e.isSameBeacon(settled[i]) }
		at := slices.IndexFunc(byIdent[e.Ident], isSame)
		if at < 0 {
			byIdent[e.Ident] = append(byIdent[e.Ident], len(settled))
			settled = append(settled, e)
			continue
		}
		earlier := &settled[byIdent[e.Ident][at]]
		if (*earlier).file != e.file {
			e.FrequencyHz = cmp.Or(e.FrequencyHz, (*earlier).FrequencyHz)
			e.supersede(*earlier)
		}
		*earlier = e
	}
	return settled
}

// isSameBeacon distinguishes an NDB from a VOR that has the same ident at the
// same airfield.
func (e *entry) isSameBeacon(other *entry) bool {
	if e.file == other.file { // A route can visit a beacon twice.
		return e.Position == other.Position && e.Waypoint == other.Waypoint &&
			e.FrequencyHz == other.FrequencyHz
	}
	const movedM = 100_000
	metres := e.Position.Distance(other.Position)
	hasMoved := metres < movedM && e.resembles(other)
	isSamePlace := metres < maxCodeMatchM || hasMoved
	return e.Waypoint.V.IsNDB() == other.Waypoint.V.IsNDB() && isSamePlace
}

// compareSameIdent orders entries that share an ident. The airport comes first,
// because an instrument may use the first match.
func compareSameIdent(a, b *entry) int {
	rank := func(e *entry) int {
		if !e.Waypoint.OK {
			return -1
		}
		return int(e.Waypoint.V)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Position.Lat, b.Position.Lat),
		cmp.Compare(a.Position.Lon, b.Position.Lon), cmp.Compare(a.FrequencyHz.V, b.FrequencyHz.V),
		strings.Compare(a.Name, b.Name))
}
