// Package quantity parses and formats numbers, units, dates and times, in the
// forms that people write.
package quantity

import (
	"slices"
	"strings"
)

// Unit is a unit of measure. Units are compared by address.
type Unit struct {
	// Names are its spellings in lower case. The first is the suffix of field
	// names.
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
	bitRate
)

func newUnit(d dimension, size float64, names string) *Unit {
	return &Unit{Names: strings.Fields(names), dimension: d, size: size}
}

// The units that avtool reads, with their usual spellings in Europe.
var (
	Feet = newUnit(length, 0.3048,
		"ft feet foot ' ′ fuß fuss pied pieds piedi pies pés voet fot fod stóp")
	Metres = newUnit(length, 1,
		"m metres meters metre meter metern mètre mètres metri metro metros metry "+
			"metrach mtr mts mt м")
	Kilometres    = newUnit(length, 1000, "km kilometres kilometers kilometer")
	NauticalMiles = newUnit(length, 1852, "nm nmi")
	Miles         = newUnit(length, 1609.344, "mi ml mile miles")
	yards         = newUnit(length, 0.9144, "yd yds yards")

	Knots = newUnit(speed, 1852.0/3600,
		"kt kts kn knots knoten noeuds nœuds nudos nodi")
	KilometresPerHour = newUnit(speed, 1/3.6, "kmh km/h kph kmph km/u kmu km/t kmt")
	MilesPerHour      = newUnit(speed, 0.44704, "mph")
	MetresPerSecond   = newUnit(speed, 1, "mps m/s ms msec")
	FeetPerMinute     = newUnit(speed, 0.00508, "fpm ft/min ftmin")

	Hertz     = newUnit(frequency, 1, "hz")
	Kilohertz = newUnit(frequency, 1e3, "khz")
	Megahertz = newUnit(frequency, 1e6, "mhz")

	Seconds = newUnit(duration, 1, "s sec seconds sek sekunden secondes")
	Minutes = newUnit(duration, 60, "min minutes minuten minutos minuti")
	Hours   = newUnit(duration, 3600, "h hr hour hours")

	Degrees = newUnit(angle, 1, "deg ° º degrees grad degrés grados gradi")

	BitsPerSecond = newUnit(bitRate, 1, "bps bit/s bits baud bd")
)

var units = []*Unit{
	Feet, Metres, Kilometres, NauticalMiles, Miles, yards,
	Knots, KilometresPerHour, MilesPerHour, MetresPerSecond, FeetPerMinute,
	Hertz, Kilohertz, Megahertz, Seconds, Minutes, Hours, Degrees, BitsPerSecond,
}

// UnitNamed returns the unit that has a name, or nil.
func UnitNamed(name string) *Unit {
	name = strings.ToLower(name)
	for _, u := range units {
		if slices.Contains(u.Names, name) {
			return u
		}
	}
	return nil
}

func (u *Unit) String() string { return u.Names[0] }

// Lookup returns the named unit if it has the same dimension as u, or else nil.
func (u *Unit) Lookup(name string) *Unit {
	if u == nil {
		return nil
	}
	if other := UnitNamed(name); other != nil && other.dimension == u.dimension {
		return other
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
