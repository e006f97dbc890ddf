package card

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"sort"
	"strings"

	"golang.org/x/sync/errgroup"

	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/report"
)

// Files holds the content of a card's files.
type Files struct {
	Airports, Waypoints, Manifest []byte
}

// Result is an updated card.
type Result struct {
	Files
	Points []ewd.Waypoint
	// Conflicts describe the points that both the pilot and the lists have changed.
	Conflicts []string
}

// Update returns a fresh build, plus the points on the card that are the pilot's.
// The last manifest is nil if the card has none. Update adds the points that it
// kept to the build's report.
func Update(build *merge.Result, onCard []ewd.Waypoint, last *Manifest) (*Result, error) {
	var airports bytes.Buffer
	var writing errgroup.Group
	writing.Go(func() error { return ewd.Write(&airports, build.Airports) })
	r := &reconciler{build: build, fresh: fingerprintsOf(build.Waypoints), replaced: map[int]bool{}}
	r.next = slices.Clone(r.fresh)
	result := &Result{Points: r.keepPilotsPoints(onCard, cmp.Or(last, &Manifest{isOutdated: true}))}
	if err := writing.Wait(); err != nil {
		return nil, err
	}
	result.Conflicts = r.conflicts
	result.Airports = airports.Bytes()
	result.Manifest = (&Manifest{airportsCRC: crc32.ChecksumIEEE(result.Airports), points: r.next}).bytes()
	result.Waypoints = make([]byte, 0, len(result.Points)*ewd.WaypointSize)
	for i := range result.Points {
		result.Waypoints = result.Points[i].AppendRecord(result.Waypoints)
	}
	return result, nil
}

// reconciler decides what becomes of each point on the card that the fresh build lacks.
type reconciler struct {
	build *merge.Result
	fresh fingerprints // parallel to build.Waypoints
	// next is for the next manifest. For a point that the pilot edited, it has the
	// version that was edited. Later updates find that missing from the card, and so
	// recognise the edit.
	next fingerprints
	// present has the points on the card, and written has those of the last update.
	present, written map[fingerprint]bool
	// missing has the written points that the pilot edited or deleted, by ident.
	missing   map[string]fingerprint
	replaced  map[int]bool // by index in build.Waypoints
	conflicts []string
}

func (r *reconciler) keepPilotsPoints(onCard []ewd.Waypoint, last *Manifest) []ewd.Waypoint {
	build, prints := r.build, fingerprintsOf(onCard)
	r.present, r.written = prints.set(), last.points.set()
	r.missing = map[string]fingerprint{}
	for _, f := range last.points {
		if !r.present[f] {
			r.missing[f.ident()] = f
		}
	}
	var kept []ewd.Waypoint
	for i := range onCard {
		w := &onCard[i]
		switch {
		case r.written[prints[i]], r.isInBuild(prints[i]):
		case !last.isOutdated:
			r.record(w, r.placePilotsPoint(w))
			kept = append(kept, *w)
		case build.Listed.Fate(w) == merge.Unlisted:
			r.record(w, report.OldPointKept)
			kept = append(kept, *w)
		}
	}
	build.Sort()
	build.Kept.Points += len(kept) - len(r.replaced)
	return r.insert(kept)
}

func (r *reconciler) record(w *ewd.Waypoint, reason report.Reason) {
	r.build.Record(w.Ident, report.Change{Field: "ident", New: w.Ident, Reason: reason, Detail: w.Name})
}

// withIdent returns the range of the fresh points that have an ident.
func (r *reconciler) withIdent(ident string) (from, to int) {
	points := r.build.Waypoints
	from = sort.Search(len(points), func(i int) bool { return points[i].Ident >= ident })
	for to = from; to < len(points) && points[to].Ident == ident; {
		to++
	}
	return from, to
}

func (r *reconciler) isInBuild(f fingerprint) bool {
	from, to := r.withIdent(f.ident())
	return slices.Contains(r.fresh[from:to], f)
}

// placePilotsPoint lets an edited point replace the lists' version of it. It
// returns what the pilot should be told about the point.
func (r *reconciler) placePilotsPoint(w *ewd.Waypoint) report.Reason {
	if original := r.findOriginal(w); original >= 0 {
		r.replaced[original] = true
		if !r.written[r.fresh[original]] {
			r.next[original] = r.missing[w.Ident]
			r.describeConflict(w, &r.build.Waypoints[original])
			return report.EditHidesChange
		}
		return report.EditedPointKept
	}
	_, wasListed := r.missing[w.Ident]
	sharesIdent := func(other ewd.Waypoint) bool { return !other.Type.IsBeacon() }
	switch from, to := r.withIdent(w.Ident); {
	case r.build.Listed.Fate(w) == merge.Closed:
		return report.ClosedPointKept
	case wasListed:
		return report.OldPointKept
	case !w.Type.IsBeacon() && slices.ContainsFunc(r.build.Waypoints[from:to], sharesIdent):
		return report.DuplicateWaypointIdent
	}
	return report.AddedPointKept
}

func (r *reconciler) describeConflict(own, listed *ewd.Waypoint) {
	var c comparison
	c.waypoints(own, listed)
	var parts []string
	for _, f := range c {
		parts = append(parts, fmt.Sprintf("%s %s (yours is %s)", f.Field, cmp.Or(f.New, "empty"), cmp.Or(f.Old, "empty")))
	}
	r.conflicts = append(r.conflicts, fmt.Sprintf(
		"%s: the lists have changed since you edited this point, and now give %s; to take their version, delete yours in the instrument",
		own.Ident, strings.Join(parts, ", ")))
}

// findOriginal returns the index of the fresh point of which w is an edited copy, or -1.
func (r *reconciler) findOriginal(w *ewd.Waypoint) int {
	if _, wasListed := r.missing[w.Ident]; !wasListed {
		return -1
	}
	best, bestM := -1, float64(maxMoveM)
	from, to := r.withIdent(w.Ident)
	for i := from; i < to; i++ {
		candidate := &r.build.Waypoints[i]
		isFree := !r.present[r.fresh[i]] && !r.replaced[i]
		metres := candidate.Position.Distance(w.Position)
		if isFree && classOf(candidate.Type) == classOf(w.Type) && metres < bestM {
			best, bestM = i, metres
		}
	}
	return best
}

// insert returns the fresh points and the kept ones, sorted by ident. An airport
// comes first among equals, because an instrument may use the first match.
func (r *reconciler) insert(kept []ewd.Waypoint) []ewd.Waypoint {
	slices.SortStableFunc(kept, func(a, b ewd.Waypoint) int { return strings.Compare(a.Ident, b.Ident) })
	points := make([]ewd.Waypoint, 0, len(r.build.Waypoints)+len(kept))
	for i, w := range r.build.Waypoints {
		goesFirst := func(own *ewd.Waypoint) bool {
			return own.Ident < w.Ident || (own.Ident == w.Ident && own.Type.IsLandable() && w.Type.IsBeacon())
		}
		for len(kept) > 0 && goesFirst(&kept[0]) {
			points, kept = append(points, kept[0]), kept[1:]
		}
		if !r.replaced[i] {
			points = append(points, w)
		}
	}
	return append(points, kept...)
}
