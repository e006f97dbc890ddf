package card

import (
	"bytes"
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

// Update returns a card's new files and points: a fresh build, plus the points
// on the card that are the pilot's. The last manifest is nil if the card has
// none. Update adds the points that it kept to the build's report.
func Update(build *merge.Result, onCard []ewd.Waypoint, last Manifest) (Files, []ewd.Waypoint, error) {
	var airports bytes.Buffer
	var writing errgroup.Group
	writing.Go(func() error { return ewd.Write(&airports, build.Airports) })
	// The manifest includes the points that the pilot's edits replace. The next
	// update recognises the edits by finding those points missing from the card.
	manifest := NewManifest(build.Waypoints)
	points := keepPilotsPoints(build, manifest, onCard, last)
	if err := writing.Wait(); err != nil {
		return Files{}, nil, err
	}
	files := Files{Airports: airports.Bytes(), Manifest: manifest.Bytes()}
	files.Waypoints = make([]byte, 0, len(points)*ewd.WaypointSize)
	for i := range points {
		files.Waypoints = points[i].AppendRecord(files.Waypoints)
	}
	return files, points, nil
}

// reconciler decides what becomes of each point on the card that the fresh build lacks.
type reconciler struct {
	build *merge.Result
	fresh Manifest // parallel to build.Waypoints
	// present has the points on the card, and written has those of the last update.
	present, written map[fingerprint]bool
	// missingIdents are those of the written points that the pilot edited or deleted.
	missingIdents map[string]bool
	replaced      map[int]bool // by index in build.Waypoints
}

func keepPilotsPoints(build *merge.Result, fresh Manifest, onCard []ewd.Waypoint, last Manifest) []ewd.Waypoint {
	prints := NewManifest(onCard)
	r := reconciler{
		build:         build,
		fresh:         fresh,
		present:       prints.set(),
		written:       last.set(),
		missingIdents: map[string]bool{},
		replaced:      map[int]bool{},
	}
	for _, f := range last {
		if !r.present[f] {
			r.missingIdents[f.ident()] = true
		}
	}
	var kept []ewd.Waypoint
	for i := range onCard {
		w := &onCard[i]
		switch {
		case r.written[prints[i]], r.isInBuild(prints[i]):
		case last != nil:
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
			return report.EditHidesChange
		}
		return report.EditedPointKept
	}
	sharesIdent := func(other ewd.Waypoint) bool { return !other.Type.IsBeacon() }
	switch from, to := r.withIdent(w.Ident); {
	case r.build.Listed.Fate(w) == merge.Closed:
		return report.ClosedPointKept
	case r.missingIdents[w.Ident]:
		return report.OldPointKept
	case !w.Type.IsBeacon() && slices.ContainsFunc(r.build.Waypoints[from:to], sharesIdent):
		return report.DuplicateWaypointIdent
	}
	return report.AddedPointKept
}

// findOriginal returns the index of the fresh point of which w is an edited copy, or -1.
func (r *reconciler) findOriginal(w *ewd.Waypoint) int {
	if !r.missingIdents[w.Ident] {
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
