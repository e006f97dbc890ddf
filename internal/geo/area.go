package geo

import (
	"avtool/internal/diag"
	"avtool/internal/opt"
)

// Box is a bounding box. West is greater than East if it crosses the
// antimeridian.
type Box struct {
	South, West, North, East float64
}

// ParseBox reads "SOUTH,WEST,NORTH,EAST": two corners, each latitude first.
func ParseBox(text string) (Box, error) {
	v, err := parseList(text, "SOUTH,WEST,NORTH,EAST", Latitude, Longitude, Latitude, Longitude)
	if err != nil {
		return Box{}, err
	}
	if v[0] > v[2] {
		return Box{}, diag.Errorf("",
			"south (%g) is north of north (%g); the order is SOUTH,WEST,NORTH,EAST",
			v[0], v[2])
	}
	return Box{South: v[0], West: v[1], North: v[2], East: v[3]}, nil
}

// Contains reports whether p is in the box or on its edge.
func (b Box) Contains(p Point) bool {
	if p.Lat < b.South || p.Lat > b.North {
		return false
	}
	if b.West <= b.East {
		return p.Lon >= b.West && p.Lon <= b.East
	}
	return p.Lon >= b.West || p.Lon <= b.East
}

// Area is the intersection of a box and a circle, each optional. The zero Area
// is the whole globe.
type Area struct {
	Box     opt.Value[Box]
	Center  opt.Value[Point]
	RadiusM float64
}

// IsGlobal reports whether the area contains every point.
func (a *Area) IsGlobal() bool { return !a.Box.OK && !a.Center.OK }

// Contains reports whether p is in the area.
func (a *Area) Contains(p Point) bool {
	return (!a.Box.OK || a.Box.V.Contains(p)) &&
		(!a.Center.OK || a.Center.V.Distance(p) <= a.RadiusM)
}
