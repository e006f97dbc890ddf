package ewd

import (
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Feature puts the airport on a map, with a line for each runway that has thresholds.
func (a *Airport) Feature(f *record.Feature) bool {
	f.Name = a.Ident
	f.Description = a.Name
	f.Point = opt.Of(record.VertexAt(a.Position, opt.Of(float64(a.ElevationFt.V))))
	for i := range a.Runways {
		a.Runways[i].Feature(a.Ident, f)
	}
	return true
}

// Feature adds the line between the runway's thresholds, if it has them.
func (r *Runway) Feature(ident string, f *record.Feature) bool {
	line := record.Line{Name: ident + " " + r.Designation.String()}
	for _, t := range r.Thresholds {
		line.Vertices = append(line.Vertices, record.VertexAt(t.Position, opt.Of(float64(t.ElevationFt))))
	}
	if line.Vertices != nil {
		f.Lines = append(f.Lines, line)
	}
	return line.Vertices != nil
}

// Feature puts the waypoint on a map.
func (w *Waypoint) Feature(f *record.Feature) bool {
	f.Name = w.Ident
	f.Description = w.Name
	feet := opt.If(float64(w.ElevationFt.V), w.ElevationFt.OK)
	f.Point = opt.Of(record.VertexAt(w.Position, feet))
	return true
}
