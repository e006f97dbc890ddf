package ewd

import (
	"io"
	"slices"
	"sort"
	"strings"
)

// WaypointFile gives random access to a waypoint file, so that a lookup need
// not read all of it.
type WaypointFile struct {
	R    io.ReaderAt
	Size int64
}

// The offsets of a waypoint's type, and of the length bytes of its ident and
// name.
const (
	waypointTypeAt  = 12
	waypointIdentAt = waypointTypeAt + 1
	waypointNameAt  = waypointIdentAt + 1 + MaxIdent
)

// rawString returns the text of a field that starts with its length.
func rawString(field []byte, width int) []byte { return field[1 : 1+min(int(field[0]), width)] }

// scanRecords calls yield with each of count fixed-size records, without
// decoding them.
func scanRecords(r io.ReaderAt, start int64, count, size int, yield func(i int, raw []byte)) error {
	const recordsPerRead = 1024
	buf := make([]byte, min(count, recordsPerRead)*size)
	for i := 0; i < count; {
		chunk := buf[:min(count-i, recordsPerRead)*size]
		if n, err := r.ReadAt(chunk, start+int64(i)*int64(size)); n < len(chunk) {
			return err
		}
		for ; len(chunk) > 0; chunk = chunk[size:] {
			yield(i, chunk[:size])
			i++
		}
	}
	return nil
}

func (n WaypointFile) count() int { return int(n.Size / WaypointSize) }

// at returns waypoint i, or nil if it is corrupt or does not exist.
func (n WaypointFile) at(i int) *Waypoint {
	c := cursor{r: n.R, size: n.Size}
	if c.seek(int64(i)*WaypointSize, WaypointSize, "a waypoint") {
		if w := c.waypoint(); !c.corrupted {
			return &w
		}
	}
	return nil
}

// ForAirport returns an airport's waypoint, or nil. It tries a binary search
// first, and scans the whole file only if that fails, as it can when the file
// is not sorted.
func (n WaypointFile) ForAirport(a *Airport) (*Waypoint, error) {
	first := sort.Search(n.count(), func(i int) bool {
		w := n.at(i)
		return w == nil || w.Ident >= a.Ident
	})
	best := n.at(first)
	if best != nil && best.Ident == a.Ident && best.isBetterMatchThan(nil) && best.IsNear(a) {
		return best, nil
	}
	best = nil
	err := scanRecords(n.R, 0, n.count(), WaypointSize, func(i int, raw []byte) {
		if string(rawString(raw[waypointIdentAt:], MaxIdent)) != a.Ident {
			return
		}
		w := n.at(i)
		if w == nil || !w.isBetterMatchThan(nil) {
			return
		}
		isNearer := best != nil && w.IsNear(a) && !best.IsNear(a)
		if isNearer || w.isBetterMatchThan(best) {
			best = w
		}
	})
	return best, err
}

// IsNear reports whether the waypoint is near enough to be the airport.
func (w *Waypoint) IsNear(a *Airport) bool {
	return w.Position.Distance(a.Position) <= JoinToleranceM
}

// NameQuery lists the words that a name must contain. Each word is a list of
// alternative forms, in upper case.
type NameQuery [][]string

// Search returns the airport waypoints whose names match the query. A query
// word matches the start of any word in the name.
func (n WaypointFile) Search(query NameQuery) (found []*Waypoint, err error) {
	err = scanRecords(n.R, 0, n.count(), WaypointSize, func(i int, raw []byte) {
		if !Kinds.Has(Kind(raw[waypointTypeAt])) ||
			!query.matches(rawString(raw[waypointNameAt:], MaxName)) {
			return
		}
		if w := n.at(i); w != nil {
			found = append(found, w)
		}
	})
	return found, err
}

func (q NameQuery) matches(name []byte) bool {
	for _, forms := range q {
		if !slices.ContainsFunc(forms, func(form string) bool { return hasWord(name, form) }) {
			return false
		}
	}
	return len(q) > 0
}

// hasWord reports whether a word of name starts with word. At the end of a
// truncated name, a prefix of word is enough.
func hasWord(name []byte, word string) bool {
	const lower, minTruncated = 'a' - 'A', 4
	for at, c := range name {
		if c|lower != word[0]|lower {
			continue
		}
		if followsLetter := at > 0 && name[at-1]|lower >= 'a' && name[at-1]|lower <= 'z'; followsLetter {
			continue
		}
		part := name[at:min(len(name), at+len(word))]
		isTruncated := len(name) == MaxName && len(part) >= minTruncated
		isWhole := len(part) == len(word) || isTruncated
		if isWhole && strings.EqualFold(string(part), word[:len(part)]) {
			return true
		}
	}
	return false
}
