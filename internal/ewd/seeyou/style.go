// Package seeyou defines the waypoint styles of SeeYou's CUP format, and writes
// .cup files.
package seeyou

import "avtool/internal/ewd"

// Style is the kind of a point.
type Style int

// The styles that avtool uses.
const (
	Waypoint       Style = 1
	GrassAirfield  Style = 2
	Outlanding     Style = 3
	GlidingField   Style = 4
	SolidAirfield  Style = 5
	VOR            Style = 9
	NDB            Style = 10
	Intersection   Style = 17
	ReportingPoint Style = 19
)

var pointTypes = map[Style]ewd.WaypointType{
	VOR:            ewd.VOR,
	NDB:            ewd.NDB,
	Intersection:   ewd.WaypointType(ewd.Intersection),
	ReportingPoint: ewd.ReportingPoint,
}

// PointType returns the type that a point of this style has in a waypoint file.
func (s Style) PointType() ewd.WaypointType { return pointTypes[s] }

func styleOfPoint(t ewd.WaypointType) Style {
	for style, pointType := range pointTypes {
		if pointType == t {
			return style
		}
	}
	return Waypoint
}

// Surface returns the surface that the style stands for, if any.
func (s Style) Surface() string {
	switch s {
	case GrassAirfield:
		return "GRASS"
	case SolidAirfield:
		return "PAVED"
	default:
		return ""
	}
}
