package logbook

import (
	"math"
	"slices"

	"avtool/internal/ogn"
	"avtool/internal/opt"
)

// departure holds the start of a flight, from which its launch is inferred.
type departure struct {
	aircraft  ogn.Aircraft
	hasEngine bool
	canWinch  bool
	first     sample
	groundFt  opt.Value[float64] // below the first fix, if it is known
	fixes     []sample
	isJudged  bool // it is known to be, or to look like, a take-off
	// simultaneous holds the departures from the same place at the same time.
	simultaneous []*departure
}

// A departure keeps launchSeconds of its flight, or towSeconds if it may be part of an aerotow.
const (
	launchSeconds = 100
	towSeconds    = 40 * 60
)

func (a *aircraft) newDeparture(first sample) *departure {
	profile := a.profile()
	d := &departure{aircraft: a.Aircraft, hasEngine: profile.hasEngine, canWinch: !profile.hovers, first: first}
	d.groundFt.V, d.groundFt.OK = a.groundBelow(first)
	return d
}

// register pairs a departure with those from the same place at the same time.
func (k *FlightDetector) register(d *departure) {
	k.departures = slices.DeleteFunc(k.departures, func(other *departure) bool {
		return math.Abs(float64(other.first.Second-d.first.Second)) > 2*lateAfter
	})
	for _, other := range k.departures {
		if other.startsWith(d.first) {
			other.simultaneous = append(other.simultaneous, d)
			d.simultaneous = append(d.simultaneous, other)
		}
	}
	k.departures = append(k.departures, d)
}

// startsWith reports whether the departure began at the place and time of a fix.
func (d *departure) startsWith(f sample) bool {
	// A tug and its glider report at different moments, and start a rope's length apart.
	const togetherSeconds, togetherM = 30, 900
	return math.Abs(float64(d.first.Second-f.Second)) <= togetherSeconds && d.first.Distance(f.Point) <= togetherM
}

// hasTugFor reports whether an aircraft with an engine took off together with a roll.
func (k *FlightDetector) hasTugFor(roll []sample) bool {
	return slices.ContainsFunc(k.departures, func(d *departure) bool { return d.hasEngine && d.startsWith(roll[0]) })
}

// add reports whether the fix is still part of the launch.
func (d *departure) add(f sample) bool {
	age := f.Second - d.first.Second
	// The margin covers a partner that registers a little later.
	if age <= 2*launchSeconds || (d.simultaneous != nil && age <= towSeconds) {
		d.fixes = append(d.fixes, f)
	}
	return age <= launchSeconds
}

// until returns the fixes of the first seconds.
func (d *departure) until(seconds int64) []sample {
	if end := slices.IndexFunc(d.fixes, func(f sample) bool { return f.Second-d.first.Second > seconds }); end >= 0 {
		return d.fixes[:end]
	}
	return d.fixes
}

// isClimbOut reports whether the flight starts with a straight, steady climb. A glider in a thermal circles.
func (d *departure) isClimbOut() bool {
	const straightSeconds, minStraightness, minFPS = 25, 0.85, 4
	start := d.until(straightSeconds)
	path := 0.0
	for i := 1; i < len(start); i++ {
		path += start[i-1].Distance(start[i].Point)
	}
	if d.first.Distance(start[len(start)-1].Point) < minStraightness*path {
		return false
	}
	for _, f := range d.until(launchSeconds) {
		gain := f.HeightAbove(&d.first.Fix)
		if gain < -touchFt {
			return false
		}
		if gain >= airborneFt && gain >= minFPS*float64(f.Second-d.first.Second) {
			return true
		}
	}
	return false
}

// describeLaunch fills in a flight's launch. The method is unknown for a glider that climbs
// gently on its own, because an engine and an unheard tug look the same.
func (d *departure) describeLaunch(f *Flight) {
	for _, other := range d.simultaneous {
		if !d.hasEngine && other.isTowing(d) {
			f.Launch, f.Tug = Aerotow, &other.aircraft
			f.release = d.releaseFrom(other)
			return
		}
		if !other.hasEngine && d.isTowing(other) {
			f.Launch, f.Towed = Self, &other.aircraft
			return
		}
	}
	switch {
	case d.hasEngine:
		f.Launch = Self
	case d.isWinched() || d.isCableBreak():
		top := d.topOfClimb()
		f.Launch, f.release = Winch, opt.If(top, !d.isSilentAround(top))
	}
}

// isSilentAround reports whether a fix is next to a silence in which a winch launch
// could have gone much higher.
func (d *departure) isSilentAround(f sample) bool {
	const maxSilence = 20
	next := slices.IndexFunc(d.fixes, func(other sample) bool { return other.Second > f.Second })
	return f.gap > maxSilence || (next >= 0 && d.fixes[next].Second-f.Second > maxSilence)
}

// winchSeconds is the longest winch launch.
const winchSeconds = 60

// isWinched looks for a steep climb just after take-off. The climb must be
// sustained, because a glider on tow can also balloon briefly.
func (d *departure) isWinched() bool {
	const minGainFt, minFPS = 400, 25
	return hasSteepClimb(d.until(winchSeconds), minGainFt, minFPS)
}

// isCableBreak looks for a steep climb that ends low, and is followed by a descent.
func (d *departure) isCableBreak() bool {
	const minGainFt, minFPS, maxGainFt = 60, 15, 600
	launch := d.until(launchSeconds)
	top := d.topOfClimb()
	isHighest := !slices.ContainsFunc(launch, func(f sample) bool { return f.HeightAbove(&top.Fix) > steadyFt })
	return d.canWinch && isHighest && top.HeightAbove(&d.first.Fix) < maxGainFt &&
		hasSteepClimb(d.until(winchSeconds), minGainFt, minFPS)
}

// hasSteepClimb reports whether the fixes gain some feet at a rate, in feet per second.
func hasSteepClimb(fixes []sample, feet, rate float64) bool {
	for i := range fixes {
		for _, to := range fixes[i+1:] {
			if gain := to.HeightAbove(&fixes[i].Fix); gain >= feet && gain >= rate*float64(to.Second-fixes[i].Second) {
				return true
			}
		}
	}
	return false
}

// topOfClimb returns the fix at which a winch launch's climb flattens out.
func (d *departure) topOfClimb() sample {
	const flatFPS, lookAhead = 5, 6
	fixes := d.until(launchSeconds)
	top := fixes[0]
	for _, f := range fixes {
		gain, seconds := f.HeightAbove(&top.Fix), f.Second-top.Second
		hasClimbed := top.HeightAbove(&d.first.Fix) >= steadyFt
		switch {
		case !hasClimbed || gain >= flatFPS*float64(seconds):
			top = f
		case seconds >= lookAhead:
			return top
		}
	}
	return top
}
