package ewd

import (
	"cmp"
	"io"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// Explainer shows every byte of a file beside its field and meaning.
type Explainer struct {
	Log *diag.Log
	// Filter selects the airports to show.
	Filter func(WaypointType, geo.Point) bool
	Yield  func([]diag.Span) error
}

// Explain explains an airport or waypoint file, as far as it can be read.
func (e Explainer) Explain(name string, r io.ReaderAt, size int64) error {
	trace := &diag.Trace{}
	if IsWaypointFile(r, size) {
		_, findings, err := ReadWaypoints(r, size, trace)
		defer ReportFindings(findings, name, e.Log)
		return cmp.Or(err, e.Yield(trace.Take()))
	}
	file, openErr := Open(name, r, size, trace)
	if err := cmp.Or(e.Yield(trace.Take()), openErr); err != nil {
		return err
	}
	unreferenced, err := file.ScanExtents()
	if err != nil {
		return err
	}
	defer ReportFindings(unreferenced, name, e.Log)
	for i := range file.Len() {
		result, err := file.Read(i, trace)
		if err != nil {
			return err
		}
		spans := trace.Take()
		if !e.Filter(WaypointType(result.Airport.Kind), result.Airport.Position) {
			continue
		}
		if err := e.Yield(spans); err != nil {
			return err
		}
		result.Report(name, e.Log)
	}
	return nil
}
