package ogn

import (
	"math"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Range is how far off a receiver heard a sender.
type Range struct {
	Metres, BearingDeg float64 // over the ground
	// IsOverhead is set if the sender was higher than it was far, so that Metres says little of the signal's way.
	IsOverhead bool
}

// Receivers knows where the receivers stand, from their own beacons.
type Receivers struct {
	// Unranged counts the positions that came before their receiver's own.
	Unranged int

	positions map[string]record.Vertex
}

// maxReceivers is far more than there are.
const maxReceivers = 100_000

// measure learns from a receiver's position, and gives any other its range.
func (r *Receivers) measure(b *Beacon) {
	p, hasPosition := b.Position.Point()
	at := record.VertexAt(p, b.measures[Altitude])
	switch {
	case !hasPosition:
	case b.Symbol[1] == receiverCode || b.Tocall == receiverTocall:
		if r.positions == nil || len(r.positions) > maxReceivers {
			r.positions = map[string]record.Vertex{}
		}
		if p != (geo.Point{}) { // That of a receiver which was never set up.
			r.positions[strings.Clone(b.Source)] = at
		}
	case strings.Contains(b.Path, "*"): // What the receiver heard was a relay.
	default:
		from, isKnown := r.positions[b.Receiver]
		metres := from.Distance(p)
		isOverhead := from.ElevationM.OK && at.ElevationM.V-from.ElevationM.V > metres
		b.Range = opt.If(Range{Metres: metres, BearingDeg: from.Bearing(p), IsOverhead: isOverhead},
			isKnown)
	}
}

// RangeFields lists what a beacon's range adds to its record.
func RangeFields() record.Schema[Beacon] {
	const standardM = 10_000
	number := func(places int) record.Type[float64] {
		return record.Float(quantity.Number{Places: places})
	}
	return record.Schema[Beacon]{
		record.Derived("distance_km", number(3), func(b *Beacon) (float64, bool) {
			return b.Range.V.Metres / 1000, b.Range.OK
		}),
		record.Derived("bearing_deg", number(1), func(b *Beacon) (float64, bool) {
			return b.Range.V.BearingDeg, b.Range.V.Metres > 0
		}),
		record.Derived("signal_10km_db", number(1), func(b *Beacon) (float64, bool) {
			scaled := b.measures[signal].V + 20*math.Log10(b.Range.V.Metres/standardM)
			return scaled, b.measures[signal].OK && b.Range.V.Metres > 0 && !b.Range.V.IsOverhead
		}),
	}
}
