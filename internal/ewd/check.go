package ewd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"avtool/internal/diag"
)

// Check returns the problems in an airport or waypoint file, and a description
// of its contents such as "3 airports". If waypointFile is not empty, it also
// checks that the airports and those waypoints match.
func Check(
	name string,
	r io.ReaderAt,
	size int64,
	waypointFile string,
	waypoints []Waypoint,
) (contents string, findings []Finding, err error) {
	if IsWaypointFile(r, size) {
		waypoints, findings, err = ReadWaypoints(r, size, nil)
		findings = append(findings, checkWaypointFrequencies(waypoints)...)
		return diag.Plural(len(waypoints), "waypoint"), findings, err
	}
	f, err := Open(name, r, size, nil)
	if err == nil {
		findings, err = f.check()
	}
	if e, isCorrupt := errors.AsType[*diag.Error](err); isCorrupt {
		return "unreadable", []Finding{{Error: *e, Severity: Corrupt}}, nil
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
		func(a, b Finding) int { return cmp.Compare(a.Location.Offset, b.Location.Offset) })
	return findings, err
}

func checkWaypointFrequencies(waypoints []Waypoint) (warnings []Finding) {
	const dataOffset = 8
	for _, w := range waypoints {
		if err := w.Type.CheckFrequency(w.FrequencyHz.V); err != nil {
			warnings = append(warnings,
				newFinding(Implausible, w.Offset+dataOffset, w.Ident, "frequency", err))
		}
	}
	return warnings
}

// checkOrder finds the index entries that a binary search could miss.
func (f *File) checkOrder() ([]Finding, error) {
	var findings []Finding
	seen := make(map[string]int, f.count)
	previous := ""
	err := f.Entries(func(i int, e Entry) {
		if first, isDuplicate := seen[e.Ident]; isDuplicate {
			findings = append(findings,
				identFinding(i, e, "duplicate of the ident at offset %d", identOffset(first)))
		} else {
			seen[e.Ident] = i
			if e.Ident < previous {
				findings = append(findings, identFinding(i, e,
					"out of order after %s, so a search by halves may miss airports", previous))
			}
		}
		previous = e.Ident
	})
	return findings, err
}

func identOffset(i int) int64 { return entryOffset(i) + 1 }

func identFinding(i int, e Entry, format string, args ...any) Finding {
	return newFinding(Invalid, identOffset(i), e.Ident, "ident", fmt.Errorf(format, args...))
}

// JoinToleranceM is how far apart an airport and its waypoint may be. They can
// come from different sources.
const JoinToleranceM = 10000

// checkJoin finds airports that have no waypoint, and landable waypoints that
// have no airport.
func (f *File) checkJoin(waypointFile string, waypoints []Waypoint) ([]Finding, error) {
	byIdent := IndexWaypoints(waypoints)
	var findings []Finding
	airports := make(map[string]bool, f.count)
	err := f.Entries(func(i int, e Entry) {
		airports[e.Ident] = true
		if w := byIdent[e.Ident]; w == nil {
			findings = append(findings,
				identFinding(i, e, "not in %s, so the instrument has no name for it", waypointFile))
		} else if metres := w.Position.Distance(e.Position); metres > JoinToleranceM {
			findings = append(findings,
				identFinding(i, e, "%.0f km from the waypoint with the same ident", metres/1000))
		}
	})
	for _, w := range waypoints {
		if w.Type.IsLandable() && !airports[w.Ident] {
			cause := fmt.Errorf("a waypoint of kind %s that is not in %s", w.Type, f.Name)
			finding := newFinding(Invalid, w.Offset, w.Ident, "ident", cause)
			finding.Location.File = waypointFile
			findings = append(findings, finding)
		}
	}
	return findings, err
}
