package record

import (
	"time"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Feature is a record as a map shows it: a point, lines, or both.
type Feature struct {
	Name        string
	Description string
	Point       opt.Value[Vertex]
	Lines       []Line
	// IsRoutePoint is set if the records' points, in their order, form a route.
	IsRoutePoint bool
}

// Line is a runway or a track.
type Line struct {
	Name     string
	Vertices []Vertex
}

// Vertex is a point of a map feature, with an optional elevation and time.
type Vertex struct {
	geo.Point
	ElevationM opt.Value[float64]
	Time       time.Time
}

// VertexAt returns the Vertex of a point whose elevation is in feet.
func VertexAt(p geo.Point, feet opt.Value[float64]) Vertex {
	metres := quantity.Feet.To(quantity.Metres, feet.V)
	return Vertex{Point: p, ElevationM: opt.If(metres, feet.OK)}
}
