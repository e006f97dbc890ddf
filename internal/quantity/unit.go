// Package quantity reads numbers, units, dates and times as people write them.
package quantity

import (
	"slices"
	"strings"
)

// Unit is a unit of measure. Units are compared by address.
type Unit struct {
	// Names are its spellings in lower case; the first ends field names.
	Names     []string
	dimension dimension
	size      float64 // in the SI unit of its dimension
}

type dimension int

const (
	length dimension = iota
	speed
	frequency
	duration
	angle
)

// The units that avtool reads.
var (
	Feet = &Unit{
		Names:     []string{"ft", "feet", "foot", "'", "′"},
		dimension: length,
		size:      0.3048,
	}
	Metres = &Unit{
		Names:     []string{"m", "metres", "meters", "metre", "meter"},
		dimension: length,
		size:      1,
	}
	Kilometres    = &Unit{Names: []string{"km"}, dimension: length, size: 1000}
	NauticalMiles = &Unit{Names: []string{"nm", "nmi"}, dimension: length, size: 1852}
	Miles         = &Unit{
		Names:     []string{"mi", "ml", "mile", "miles"},
		dimension: length,
		size:      1609.344,
	}

	Knots = &Unit{
		Names:     []string{"kt", "kts", "kn", "knots"},
		dimension: speed,
		size:      1852.0 / 3600,
	}
	KilometresPerHour = &Unit{
		Names:     []string{"kmh", "km/h", "kph"},
		dimension: speed,
		size:      1 / 3.6,
	}
	MilesPerHour    = &Unit{Names: []string{"mph"}, dimension: speed, size: 0.44704}
	MetresPerSecond = &Unit{Names: []string{"mps", "m/s", "ms"}, dimension: speed, size: 1}
	FeetPerMinute   = &Unit{
		Names:     []string{"fpm", "ft/min", "ftmin"},
		dimension: speed,
		size:      0.00508,
	}

	Hertz     = &Unit{Names: []string{"hz"}, dimension: frequency, size: 1}
	Kilohertz = &Unit{Names: []string{"khz"}, dimension: frequency, size: 1e3}
	Megahertz = &Unit{Names: []string{"mhz"}, dimension: frequency, size: 1e6}

	Seconds = &Unit{Names: []string{"s", "sec", "seconds"}, dimension: duration, size: 1}
	Minutes = &Unit{Names: []string{"min", "minutes"}, dimension: duration, size: 60}
	Hours   = &Unit{Names: []string{"h", "hr", "hour", "hours"}, dimension: duration, size: 3600}

	Degrees = &Unit{Names: []string{"deg", "°", "º", "degrees"}, dimension: angle, size: 1}
)

var units = []*Unit{
	Feet, Metres, Kilometres, NauticalMiles, Miles,
	Knots, KilometresPerHour, MilesPerHour, MetresPerSecond, FeetPerMinute,
	Hertz, Kilohertz, Megahertz, Seconds, Minutes, Hours, Degrees,
}

func (u *Unit) String() string { return u.Names[0] }

// Sibling returns the unit with the given name that measures the same thing
// as u, or nil.
func (u *Unit) Sibling(name string) *Unit {
	if u == nil {
		return nil
	}
	name = strings.ToLower(name)
	for _, other := range units {
		if other.dimension == u.dimension && slices.Contains(other.Names, name) {
			return other
		}
	}
	return nil
}

// To converts v from u to another unit of the same dimension.
func (u *Unit) To(other *Unit, v float64) float64 {
	if u == other {
		return v
	}
	return v * (u.size / other.size)
}
