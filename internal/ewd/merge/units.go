package merge

import (
	"math"

	"avtool/internal/quantity"
)

// checkAssumedUnit compares an elevation that was read in feet only by assumption
// with the earlier list's. If it is that value in metres, the earlier one is kept.
func (mg *merger) checkAssumedUnit(m match) {
	earlier, later := m.airport.ElevationFt, m.row.ElevationFt
	if !m.row.HasAssumedUnit || !earlier.OK || !later.OK || earlier == later {
		return
	}
	switch {
	case isMetresOf(later.V, earlier.V):
		mg.log.Warnf(m.row.Location, "elevation_ft",
			"kept %d ft from %s, because this list's %d looks like the same elevation in metres; "+
				"to state metres, use --column elevation_m=COLUMN, or unit: m in a mapping (see --show-mapping)",
			earlier.V, m.airport.Location, later.V)
		m.row.ElevationFt = earlier
	case isMetresOf(earlier.V, later.V):
		mg.log.Warnf(m.row.Location, "elevation_ft",
			"%d ft replaces the %d of %s, which may have been in metres", later.V, earlier.V, m.airport.Location)
	}
}

// isMetresOf reports whether a number, taken as metres, is an elevation in feet.
// Lists disagree by a few percent, and round to whole metres.
func isMetresOf(number, feet int16) bool {
	const tolerance, roundingFt = 0.05, 2
	converted := quantity.Metres.To(quantity.Feet, float64(number))
	return number != 0 && math.Abs(converted-float64(feet)) <= max(roundingFt, tolerance*math.Abs(converted))
}
