package merge

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
)

// isBeacon reports whether the entry is a radio beacon. Their idents repeat around the
// world and may be an airport's too, so they take no part in the contest for idents.
func (e *entry) isBeacon() bool {
	return e.Waypoint.V.HasFrequency() && e.Waypoint.V != ewd.ReportingPoint
}

// deduplicateBeacons returns each beacon once. A later file's replaces the same one in an earlier file.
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

// isSameBeacon keeps apart the NDB and the VOR that one field has under one ident.
func (e *entry) isSameBeacon(other *entry) bool {
	if e.file == other.file { // A route comes back to it.
		return e.Position == other.Position && e.Waypoint == other.Waypoint &&
			e.FrequencyHz == other.FrequencyHz
	}
	const movedM = 100_000
	metres := e.Position.Distance(other.Position)
	hasMoved := metres < movedM && e.resembles(other)
	isSamePlace := metres < sameCodeM || hasMoved
	return e.Waypoint.V.IsNDB() == other.Waypoint.V.IsNDB() && isSamePlace
}

// compareSameIdent orders the entries of one ident: the airport first, since an instrument
// may take the first that it finds.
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
