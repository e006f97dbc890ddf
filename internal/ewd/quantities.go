package ewd

import (
	"math"

	"avtool/internal/quantity"
)

// The numeric fields, with the range that the format can hold and the range
// that is plausible.
var (
	Elevation = quantity.Number{
		Unit:      quantity.Feet,
		Min:       math.MinInt16,
		Max:       math.MaxInt16,
		Plausible: quantity.Range{Low: -1400, High: 21000}, // the Dead Sea's shore; the highest helipad
	}
	Length = quantity.Number{
		Unit:      quantity.Feet,
		Max:       math.MaxUint16,
		Plausible: quantity.Range{Low: 15, High: 30000}, // a helipad; a lane on a lake
	}
	Width = quantity.Number{
		Unit:      quantity.Feet,
		Max:       math.MaxUint16,
		Plausible: quantity.Range{Low: 5, High: 10000},
	}
	Megahertz = quantity.Number{Unit: quantity.Megahertz, Places: 6, Max: math.MaxUint32 / 1e6}
)

// ToHertz converts a frequency from MHz, and rounds it.
func ToHertz(mhz float64) uint32 { return uint32(math.Round(mhz * 1e6)) }
