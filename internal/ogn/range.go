package ogn

import (
	"math"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Range is a sender's distance and bearing from the receiver that heard it.
type Range struct {
	Metres, BearingDeg float64 // over the ground
	// IsOverhead is set if the sender's height exceeds its ground distance.
	// Metres is then a poor estimate of the signal's path.
	IsOverhead bool
}

// Receivers learns the positions of receivers from their own beacons.
type Receivers struct {
	// Unranged counts the positions whose range could not be computed.
	Unranged int

	positions map[string]record.Vertex
}

// maxReceivers bounds memory. It is far above the number of existing receivers.
const maxReceivers = 100_000

// measure records a receiver's position, or sets the range of any other
// position.
func (r *Receivers) measure(b *Beacon) {
	p, hasPosition := b.Position.Point()
	at := record.VertexAt(p, b.measures[Altitude])
	switch {
	case !hasPosition:
	case b.Symbol[1] == receiverCode || b.Tocall == receiverTocall:
		if r.positions == nil || len(r.positions) > maxReceivers {
			r.positions = map[string]record.Vertex{}
		}
		if p != (geo.Point{}) { // An unconfigured receiver reports 0, 0.
			r.positions[strings.Clone(b.Source)] = at
		}
	case strings.Contains(b.Path, "*"): // The receiver heard a relay, not the sender.
	default:
		from, isKnown := r.positions[b.Receiver]
		metres := from.Distance(p)
		isOverhead := from.ElevationM.OK && at.ElevationM.V-from.ElevationM.V > metres
		b.Range = opt.If(Range{Metres: metres, BearingDeg: from.Bearing(p), IsOverhead: isOverhead},
			isKnown)
	}
}

// RangeFields returns the fields that --range adds to a beacon.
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
	}.Described(Descriptions)
}
