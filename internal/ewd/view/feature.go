package view

import (
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// AirportFeature puts the airport on a map, with a line for each runway that has thresholds.
func AirportFeature(a *ewd.Airport, f *record.Feature) bool {
	f.Name = a.Ident
	f.Description = a.Name
	f.Point = opt.Of(record.VertexAt(a.Position, opt.Of(float64(a.ElevationFt.V))))
	for i := range a.Runways {
		RunwayFeature(&a.Runways[i], a.Ident, f)
	}
	return true
}

// RunwayFeature adds the line between the runway's thresholds, if it has them.
func RunwayFeature(r *ewd.Runway, ident string, f *record.Feature) bool {
	line := record.Line{Name: ident + " " + r.Designation.String()}
	for _, t := range r.Thresholds {
		line.Vertices = append(line.Vertices, record.VertexAt(t.Position, opt.Of(float64(t.ElevationFt))))
	}
	if line.Vertices != nil {
		f.Lines = append(f.Lines, line)
	}
	return line.Vertices != nil
}

// WaypointFeature puts the waypoint on a map.
func WaypointFeature(w *ewd.Waypoint, f *record.Feature) bool {
	f.Name = w.Ident
	f.Description = w.Name
	feet := opt.If(float64(w.ElevationFt.V), w.ElevationFt.OK)
	f.Point = opt.Of(record.VertexAt(w.Position, feet))
	return true
}
