package merge

import (
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/pipeline"
)

// emitted is a part of the result, with the Builder that kept its account and its problems.
type emitted struct {
	entries []*entry
	by      *Builder
}

// emitAll fits the entries that pass the filter, on all cores, and lists them in their order.
func (b *Builder) emitAll(all []*entry) *Result {
	result := &Result{Airports: make([]*ewd.Airport, 0, len(all))}
	if b.options.Waypoints {
		result.Waypoints = make([]ewd.Waypoint, 0, len(all))
	}
	for _, part := range pipeline.MapChunks(all, b.emitPart) {
		part.by.log.ReplayTo(b.log)
		b.account.Merge(&part.by.account)
		b.nameless += part.by.nameless
		for _, e := range part.entries {
			if !e.Waypoint.OK {
				result.Airports = append(result.Airports, &e.Airport.Airport)
			}
			if b.options.Waypoints {
				result.Waypoints = append(result.Waypoints, e.AsWaypoint())
			}
		}
	}
	return result
}

func (b *Builder) emitPart(entries []*entry) emitted {
	part := emitted{entries: entries[:0], by: New(b.options, diag.NewDeferred())}
	for _, e := range entries {
		if part.by.emit(e) {
			part.entries = append(part.entries, e)
		}
	}
	return part
}

// emit fits an entry and counts it, and reports whether it is to be written.
func (b *Builder) emit(e *entry) bool {
	if !b.options.Filter.matchEntry(e) {
		b.account.FilteredOut++
		return false
	}
	if !b.options.Waypoints && (e.Waypoint.OK || e.Name != "") {
		b.account.UnsavedNames++
		if e.Waypoint.OK {
			return false
		}
	}
	if err := b.fit(e); err != nil {
		b.log.BadRecord(e.Location, err)
		return false
	}
	b.account.Kept.add(&e.Airport.Airport, e.Waypoint.OK)
	return true
}
