package route

import (
	"fmt"
	"math"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/ewd/view"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Leg is a point of a route, with the distance and course from the previous
// point.
type Leg struct {
	ewd.Waypoint
	from                *ewd.Waypoint // nil for the first point
	metres, totalMetres float64
}

// Legs returns a Leg for each point.
func Legs(points []ewd.Waypoint) []Leg {
	legs := make([]Leg, len(points))
	for i, w := range points {
		legs[i].Waypoint = w
		if i > 0 {
			legs[i].from = &points[i-1]
			legs[i].metres = points[i-1].Position.Distance(w.Position)
			legs[i].totalMetres = legs[i-1].totalMetres + legs[i].metres
		}
	}
	return legs
}

func nauticalMiles(metres float64) float64 {
	return quantity.Metres.To(quantity.NauticalMiles, metres)
}

// courseDeg is the true course on which the leg starts. North is 360.
func (l *Leg) courseDeg() (int, bool) {
	if l.metres == 0 {
		return 0, false
	}
	return (int(math.Round(l.from.Position.Bearing(l.Position)))+359)%360 + 1, true
}

// Summary returns a line such as "5 points, 96.3 NM".
func Summary(legs []Leg) string {
	return fmt.Sprintf("%s, %.1f NM", diag.Plural(len(legs), "point"),
		nauticalMiles(legs[len(legs)-1].totalMetres))
}

// Fields lists the fields of a leg.
func Fields() record.Schema[Leg] {
	miles := record.Float(quantity.Number{Places: 1})
	return append(
		record.Embed(schema.WaypointFields(), func(l *Leg) *ewd.Waypoint { return &l.Waypoint }),
		record.Derived("distance_nm", miles,
			func(l *Leg) (float64, bool) { return nauticalMiles(l.metres), l.from != nil }),
		record.Derived("course_deg", record.Int[int](quantity.Number{}), (*Leg).courseDeg),
		record.Derived("total_nm", miles,
			func(l *Leg) (float64, bool) { return nauticalMiles(l.totalMetres), l.from != nil }),
	).Described(record.Descriptions{
		"distance": "The distance from the previous point.",
		"course":   "The true course from the previous point. North is 360.",
		"total":    "The distance from the start of the route.",
	})
}

// Feature puts the point on a map, with the line to it.
func (l *Leg) Feature(f *record.Feature) bool {
	if l.from != nil {
		f.Lines = append(f.Lines, record.Line{
			Name:     l.from.Ident + " " + l.Ident,
			Vertices: []record.Vertex{{Point: l.from.Position}, {Point: l.Position}},
		})
	}
	f.IsRoutePoint = true
	return view.WaypointFeature(&l.Waypoint, f)
}
