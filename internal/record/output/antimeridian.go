package output

import (
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// splitAtAntimeridian splits a line so that no part crosses 180°. Otherwise a
// GeoJSON viewer would draw the crossing right around the world (RFC 7946,
// section 3.1.9).
func splitAtAntimeridian(vertices []record.Vertex) (parts [][]record.Vertex) {
	var part []record.Vertex
	for i, vertex := range vertices {
		if math.Abs(vertex.Lon) == 180 {
			vertex.Lon = math.Copysign(180, sideOf(part, vertices[i:]))
		}
		if len(part) > 0 && math.Abs(vertex.Lon-part[len(part)-1].Lon) > 180 {
			last := part[len(part)-1]
			edge := crossing(last, vertex)
			if edge.Lon != last.Lon {
				part = append(part, edge)
			}
			parts = append(parts, part)
			edge.Lon = -edge.Lon
			part = []record.Vertex{edge}
		}
		part = append(part, vertex)
	}
	return append(parts, part)
}

// sideOf returns a longitude whose sign a point exactly on the antimeridian
// should take. It is that of the previous point, or else of the next point that
// is not on it.
func sideOf(before, rest []record.Vertex) float64 {
	if len(before) > 0 {
		return before[len(before)-1].Lon
	}
	i := slices.IndexFunc(rest, func(vertex record.Vertex) bool { return math.Abs(vertex.Lon) != 180 })
	return rest[max(0, i)].Lon
}

// crossing returns where a segment meets 180°, on the side of its first vertex.
func crossing(from, to record.Vertex) record.Vertex {
	edge := math.Copysign(180, from.Lon)
	fraction := (edge - from.Lon) / geo.WrapLongitude(to.Lon-from.Lon)
	at := record.Vertex{Point: geo.Point{Lat: from.Lat + (to.Lat-from.Lat)*fraction, Lon: edge}}
	metres := from.ElevationM.V + (to.ElevationM.V-from.ElevationM.V)*fraction
	at.ElevationM = opt.If(metres, from.ElevationM.OK && to.ElevationM.OK)
	return at
}
