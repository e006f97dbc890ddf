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
	Feet          = &Unit{[]string{"ft", "feet", "foot", "'", "′"}, length, 0.3048}
	Metres        = &Unit{[]string{"m", "metres", "meters", "metre", "meter"}, length, 1}
	Kilometres    = &Unit{[]string{"km"}, length, 1000}
	NauticalMiles = &Unit{[]string{"nm", "nmi"}, length, 1852}
	Miles         = &Unit{[]string{"mi", "ml", "mile", "miles"}, length, 1609.344}

	Knots             = &Unit{[]string{"kt", "kts", "kn", "knots"}, speed, 1852.0 / 3600}
	KilometresPerHour = &Unit{[]string{"kmh", "km/h", "kph"}, speed, 1 / 3.6}
	MilesPerHour      = &Unit{[]string{"mph"}, speed, 0.44704}
	MetresPerSecond   = &Unit{[]string{"mps", "m/s", "ms"}, speed, 1}
	FeetPerMinute     = &Unit{[]string{"fpm", "ft/min", "ftmin"}, speed, 0.00508}

	Hertz     = &Unit{[]string{"hz"}, frequency, 1}
	Kilohertz = &Unit{[]string{"khz"}, frequency, 1e3}
	Megahertz = &Unit{[]string{"mhz"}, frequency, 1e6}

	Seconds = &Unit{[]string{"s", "sec", "seconds"}, duration, 1}
	Minutes = &Unit{[]string{"min", "minutes"}, duration, 60}
	Hours   = &Unit{[]string{"h", "hr", "hour", "hours"}, duration, 3600}

	Degrees = &Unit{[]string{"deg", "°", "º", "degrees"}, angle, 1}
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
