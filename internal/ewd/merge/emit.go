package merge

import (
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/pipeline"
)

// emitter filters and fits one chunk of the entries. Chunks run in parallel, so
// each has a report and a log of its own.
type emitter struct {
	options *Options
	fitter  fit.Fitter
	report  report.Report
	kept    []*entry
	// nameless counts the airports from EWD files that no waypoint file names.
	nameless int
}

// emitAll fits the entries that pass the filter, and lists them in order.
func (b *Builder) emitAll(all []*entry) *Result {
	result := &Result{Airports: make([]*ewd.Airport, 0, len(all))}
	if b.options.Waypoints {
		result.Waypoints = make([]ewd.Waypoint, 0, len(all))
	}
	nameless := 0
	for _, chunk := range pipeline.MapChunks(all, b.emitChunk) {
		chunk.fitter.Log.ReplayTo(b.log)
		b.report.Merge(&chunk.report)
		nameless += chunk.nameless
		for _, e := range chunk.kept {
			if !e.Waypoint.OK {
				result.Airports = append(result.Airports, &e.Airport)
			}
			if b.options.Waypoints {
				result.Waypoints = append(result.Waypoints, e.AsWaypoint())
			}
		}
	}
	if nameless > 0 {
		b.log.Warnf(diag.Location{}, "name",
			"%s from an EWD file will have no name; give its waypoint file as an input too",
			diag.Plural(nameless, "airport"))
	}
	return result
}

func (b *Builder) emitChunk(entries []*entry) *emitter {
	m := &emitter{options: &b.options, kept: entries[:0]}
	m.report.KeepChanges = b.options.Report
	m.fitter = fit.Fitter{Names: b.options.Waypoints, Approaches: b.options.Approaches, Report: &m.report, Log: diag.NewDeferred()}
	for _, e := range entries {
		m.emit(e)
	}
	return m
}

func (m *emitter) emit(e *entry) {
	if !m.options.Filter.matchEntry(e) {
		m.report.FilteredOut++
		return
	}
	needsWaypointFile := e.Waypoint.OK || e.Name != ""
	if needsWaypointFile && !m.options.Waypoints {
		m.report.UnsavedNames++
		if e.Waypoint.OK {
			return
		}
	}
	m.reportIdentity(e)
	e.HasUserData = e.HasUserRows || e.hasRow(isUserData)
	e.Outlanding = e.hasRow(func(row *entry) bool { return row.Outlanding })
	if err := m.fitter.Fit(&e.Draft); err != nil {
		m.fitter.Log.BadRecord(e.Location, err)
		return
	}
	m.report.Kept.Add(&e.Airport, e.Waypoint.OK)
	m.kept = append(m.kept, e)
}

// reportIdentity reports a changed ident, a missing country and a missing name.
func (m *emitter) reportIdentity(e *entry) {
	if e.originalIdent != e.Ident {
		m.report.Record(e.Ident, report.Change{
			Field:  "ident",
			Old:    e.originalIdent,
			New:    e.Ident,
			Reason: e.identReason(),
		})
	}
	if e.isUnlisted {
		m.report.Record(e.Ident, report.Change{Field: "ident", New: e.Ident, Reason: report.OldPointKept, Detail: e.Name})
	}
	if m.options.Filter.Countries != nil && !e.hasRow(hasCountry) {
		m.report.Record(e.Ident, report.Change{Field: "country", Reason: report.KeptWithoutCountry})
	}
	isFromAirportFile := e.Origin == source.EnigmaFile && !e.Waypoint.OK
	if m.options.Waypoints && isFromAirportFile && !e.isNamed && e.Name == "" {
		m.nameless++
	}
}
