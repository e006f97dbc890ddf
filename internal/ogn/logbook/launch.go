package logbook

import (
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/ogn"
)

// departure holds the start of a flight, from which its launch method is
// inferred.
type departure struct {
	aircraft ogn.Aircraft
	ground   sample
	start    int64
	fixes    []sample
	// simultaneous holds the departures from the same place at the same time.
	simultaneous []*departure
}

// launchSeconds is how much of a flight a departure keeps.
const launchSeconds = 100

func (k *FlightDetector) depart(a *aircraft, ground sample, start int64) *departure {
	// A tug and its glider report at different moments, and start a rope's
	// length apart.
	const togetherSeconds, togetherM = 30, 600
	d := &departure{aircraft: a.Aircraft, ground: ground, start: start}
	k.departures = slices.DeleteFunc(k.departures, func(other *departure) bool {
		return math.Abs(float64(other.start-start)) > 2*lateAfter
	})
	for _, other := range k.departures {
		if math.Abs(float64(other.start-start)) <= togetherSeconds &&
			other.ground.Distance(ground.Point) <= togetherM {
			other.simultaneous = append(other.simultaneous, d)
			d.simultaneous = append(d.simultaneous, other)
		}
	}
	k.departures = append(k.departures, d)
	return d
}

func (d *departure) add(f sample) {
	if f.Second-d.start <= launchSeconds {
		d.fixes = append(d.fixes, f)
	}
}

// launch infers the launch method. It is unknown for a glider that climbs
// gently on its own, because an engine and an unheard tug look the same.
func (d *departure) launch() (launch Launch, tug *ogn.Aircraft) {
	if profileOf(d.aircraft.Type.V).hasEngine {
		return Self, nil
	}
	for _, other := range d.simultaneous {
		if other.isTowing(d) {
			return Aerotow, &other.aircraft
		}
		if d.isTowing(other) {
			return Self, nil
		}
	}
	if d.isWinched() {
		return Winch, nil
	}
	return 0, nil
}

// isWinched looks for a steep climb just after take-off. The climb must be
// sustained, because a glider on tow can also balloon briefly.
func (d *departure) isWinched() bool {
	const minFPM, minGainFt, within = 1500, 400, 60
	for i, from := range d.fixes {
		for _, to := range d.fixes[i+1:] {
			gain := to.HeightAbove(&from.Fix)
			if to.Second-d.start <= within && gain >= minGainFt &&
				gain*60 >= minFPM*float64(to.Second-from.Second) {
				return true
			}
		}
	}
	return false
}

// isTowing reports whether d flew a rope's length ahead of the glider once both
// were airborne.
func (d *departure) isTowing(glider *departure) bool {
	const settled, shortestM, longestM = 20, 15, 300
	var compared, near, ahead int
	for _, f := range glider.fixes {
		at, course, ok := d.at(f.Second)
		if !ok || f.Second-glider.start < settled {
			continue
		}
		compared++
		metres, bearing := f.Inverse(at)
		if metres <= longestM {
			near++
		}
		if metres >= shortestM && math.Abs(geo.BearingDifference(course, bearing)) < 90 {
			ahead++
		}
	}
	// Some tugs report themselves as gliders, and only their position in front
	// identifies them.
	isTug := profileOf(d.aircraft.Type.V).hasEngine || 4*ahead >= 3*compared
	return compared > 0 && 4*near >= 3*compared && isTug
}

// at interpolates the aircraft's position and course at a second.
func (d *departure) at(second int64) (p geo.Point, course float64, ok bool) {
	for i := 1; i < len(d.fixes); i++ {
		if from, to := &d.fixes[i-1], &d.fixes[i]; from.Second <= second && second <= to.Second {
			_, course = from.Inverse(to.Point)
			part := float64(second-from.Second) / float64(to.Second-from.Second)
			return from.Interpolate(to.Point, part), course, true
		}
	}
	return p, 0, false
}
