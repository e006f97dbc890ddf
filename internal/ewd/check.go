package ewd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"avtool/internal/diag"
)

// Check returns all in an airport or waypoint file that would trouble an
// instrument or is in doubt, and what the file holds, as in "3 airports". If waypointFile is
// not empty, the airports must also join with those waypoints.
func Check(
	name string,
	r io.ReaderAt,
	size int64,
	waypointFile string,
	waypoints []Waypoint,
) (contents string, findings []Finding, err error) {
	if IsWaypointFile(r, size) {
		waypoints, findings, err = ReadWaypoints(r, size, nil)
		return diag.Plural(len(waypoints), "waypoint"), append(findings,
			checkWaypointFrequencies(waypoints)...), err
	}
	f, err := Open(name, r, size, nil)
	if err == nil {
		findings, err = f.check()
	}
	if _, damaged := errors.AsType[*diag.Error](err); damaged {
		e := diag.AsError(err)
		return "unreadable", []Finding{
			{Offset: e.Location.Offset, Field: e.Field, Problem: e.Cause.Error(), Damage: true},
		}, nil
	}
	if err != nil {
		return "", nil, err
	}
	if waypointFile != "" {
		var unmatched []Finding
		unmatched, err = f.checkJoin(waypointFile, waypoints)
		findings = append(findings, unmatched...)
	}
	return diag.Plural(f.count, "airport"), findings, err
}

func (f *File) check() ([]Finding, error) {
	unreferenced, err := f.ScanExtents()
	if err != nil {
		return nil, err
	}
	findings := slices.Clone(unreferenced)
	for i := range f.count {
		r, err := f.Read(i, nil)
		if err != nil {
			return nil, err
		}
		findings = append(findings, r.Findings...)
		findings = append(findings, r.Warnings...)
	}
	order, err := f.checkOrder()
	findings = append(findings, order...)
	slices.SortStableFunc(findings,
		func(a, b Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return findings, err
}

func checkWaypointFrequencies(waypoints []Waypoint) (doubts []Finding) {
	const dataOffset = 8
	for _, w := range waypoints {
		if reason := w.Type.CheckFrequency(w.FrequencyHz.V); reason != "" {
			doubts = append(doubts, Finding{
				Offset:  w.Offset + dataOffset,
				Ident:   w.Ident,
				Field:   "frequency",
				Problem: reason,
				Doubt:   true,
			})
		}
	}
	return doubts
}

// checkOrder returns the entries of the index that a search by halves may miss.
func (f *File) checkOrder() ([]Finding, error) {
	var findings []Finding
	seen := make(map[string]int, f.count)
	previous := ""
	err := f.Entries(func(i int, e Entry) {
		problem := ""
		if first, repeated := seen[e.Ident]; repeated {
			problem = fmt.Sprintf("duplicate of the ident at offset %d", entryOffset(first)+1)
		} else {
			seen[e.Ident] = i
			if e.Ident < previous {
				problem = "out of order after " + previous +
					", so a search by halves may miss airports"
			}
		}
		previous = e.Ident
		if problem != "" {
			findings = append(findings, Finding{
				Offset:  entryOffset(i) + 1,
				Ident:   e.Ident,
				Field:   "ident",
				Problem: problem,
			})
		}
	})
	return findings, err
}

// JoinToleranceM allows for two sources that put one airport in two places.
const JoinToleranceM = 10000

// checkJoin returns the idents that the file and a waypoint file do not share.
func (f *File) checkJoin(waypointFile string, waypoints []Waypoint) ([]Finding, error) {
	byIdent := IndexWaypoints(waypoints)
	var findings []Finding
	airports := make(map[string]bool, f.count)
	err := f.Entries(func(i int, e Entry) {
		airports[e.Ident] = true
		problem := ""
		if w := byIdent[e.Ident]; w == nil {
			problem = "not in " + waypointFile + ", so the instrument has no name for it"
		} else if metres := w.Position.Distance(e.Position); metres > JoinToleranceM {
			problem = fmt.Sprintf("%.0f km from the waypoint with the same ident", metres/1000)
		}
		if problem != "" {
			findings = append(findings, Finding{
				Offset:  entryOffset(i) + 1,
				Ident:   e.Ident,
				Field:   "ident",
				Problem: problem,
			})
		}
	})
	for _, w := range waypoints {
		if w.Type.IsLandable() && !airports[w.Ident] {
			findings = append(findings, Finding{
				File: waypointFile, Offset: w.Offset, Ident: w.Ident, Field: "ident",
				Problem: fmt.Sprintf("a waypoint of kind %s that is not in %s", w.Type, f.Name),
			})
		}
	}
	return findings, err
}

// SplitWarnings parts what is wrong from what is only in doubt.
func SplitWarnings(all []Finding) (findings, doubts []Finding) {
	for _, finding := range all {
		if finding.Doubt {
			doubts = append(doubts, finding)
		} else {
			findings = append(findings, finding)
		}
	}
	return findings, doubts
}
