package logbook

import (
	"math"
	"slices"

	"avtool/internal/ogn"
	"avtool/internal/opt"
)

// aircraft follows one aircraft from the ground into the air and back.
type aircraft struct {
	ogn.Aircraft
	keeper *Keeper

	waiting                          []fix // in time order
	last                             opt.Value[fix]
	firstHeard                       int64
	lateInARow, leapsInARow          int
	onFinal, justNow, beforeApproach lookBack

	// At most one of these is set.
	standing opt.Value[fix] // the last fix on the ground
	flight   *Flight
	// run is the fixes since the aircraft last stood, while it is not clear that it flies.
	run []fix

	departure *departure      // of the flight, if it was seen
	stop      opt.Value[stop] // of the flight
}

// stop is a time in which an aircraft in flight has been slow. It may be a landing.
type stop struct {
	End
	isTimed   bool // the fix before it was not long before
	cameDown  bool
	still     fix                // since which it has not moved
	maxBefore opt.Value[float64] // the flight's greatest altitude up to it
}

func (a *aircraft) habits() *habits { return habitsOf(a.Type.V) }

func (a *aircraft) follow(f fix) {
	if a.last.OK {
		a.bridge(f.second - a.last.V.second)
	}
	a.onFinal.add(f, 4)
	a.justNow.add(f, 10)
	a.beforeApproach.add(f, 60)
	switch {
	case a.flight != nil:
		a.fly(f)
	case a.isStanding(f):
		a.standing = opt.Of(f)
		a.run = a.run[:0]
	case a.standing.OK:
		a.roll(f)
	case f.speedKt >= a.habits().flyingKt:
		a.flight = &Flight{}
		a.note(f)
	}
	a.last = opt.Of(f)
}

// isStanding tells the ground from a wave or a thermal, in which the height changes.
func (a *aircraft) isStanding(f fix) bool {
	const noiseFt, walkingFPS, steadyFPM = 10, 2, 300
	before := &a.justNow.older
	isSteady := math.Abs(f.above(before)) <= noiseFt+walkingFPS*float64(f.second-before.second) &&
		math.Abs(float64(f.climbFPM)) < steadyFPM
	switch h := a.habits(); {
	case f.speedKt >= h.slowKt,
		f.speedKt == noSpeed && a.last.OK && a.last.V.Distance(f.Point) > 100:
		return false
	case a.standing.OK && !h.hovers:
		return len(a.run) == 0 || f.above(&a.standing.V) < airborneFt || isSteady
	case a.standing.OK:
		return isSteady
	}
	return isSteady && a.mayBeGround(f)
}

// mayBeGround goes by the height alone, unless a field lies there.
func (a *aircraft) mayBeGround(f fix) bool {
	highest := float32(highestFieldFt)
	if a.habits() == &gliding {
		highest = highestGlidingFieldFt
	}
	return f.altitudeFt.V < highest || a.endAt(f).Field != nil
}

// roll takes a fix of an aircraft that has left where it stood.
func (a *aircraft) roll(f fix) {
	const leastM, mostFixes = 150, 4 * longestRoll
	h := a.habits()
	ground := a.standing.V
	if len(a.run) == 0 && f.speedKt < h.flyingKt && !h.hovers {
		return
	}
	a.run = append(a.run, f)
	// One fix may be a jump of the height.
	isUp := func(f *fix) bool {
		height := f.above(&ground)
		return height >= airborneFt || h.hovers && height <= -airborneFt
	}
	isClear := len(a.run) > 1 && isUp(&f) && isUp(&a.run[len(a.run)-2]) &&
		ground.Distance(f.Point) >= leastM
	switch {
	case isClear:
		a.takeOff()
	case len(a.run) > mostFixes: // It is on a road.
		a.standing.OK = false
		a.run = a.run[:0]
	}
}

func (a *aircraft) takeOff() {
	ground, start := a.standing.V, a.run[0]
	a.flight = &Flight{}
	a.standing.OK = false
	end := a.endAt(ground)
	isAloft := end.Field == nil && a.isHighOverAField(ground)
	firstUp := a.run[len(a.run)-2]
	if start.second-ground.second <= longestStep && firstUp.second-start.second <= longestRoll &&
		!isAloft {
		end.second = start.second
		end.courseDeg = courseOfRoll(a.run)
		a.flight.Takeoff = opt.Of(end)
		a.flight.MaxAltitudeFt = ground.altitude()
		a.departure = a.keeper.depart(a, ground, start.second)
	}
	for _, f := range a.run {
		a.note(f)
	}
	a.run = nil
}

// courseOfRoll passes over the first fixes, in which the aircraft may still be lining up.
func courseOfRoll(run []fix) float32 {
	const linedUp = 5
	at := slices.IndexFunc(run, func(f fix) bool { return f.second-run[0].second >= linedUp })
	if at < 0 {
		at = len(run) - 1
	}
	return courseBetween(&run[0], &run[at])
}

// courseBetween is that of the later fix, unless the two are just far enough apart to give
// a steadier one. A recorder's positions are too coarse for the course of one second.
func courseBetween(from, to *fix) float32 {
	const leastM, mostSeconds = 50, 8
	metres, bearing := from.Inverse(to.Point)
	if metres < leastM || to.second-from.second > mostSeconds || to.isCourseStated {
		return to.courseDeg
	}
	return float32((int(math.Round(bearing))+359)%360 + 1)
}

// endAt returns the End at a fix on the ground.
func (a *aircraft) endAt(f fix) End {
	end := End{fix: f, groundFt: f.altitude()}
	field := a.keeper.Fields.at(f.Point, a.habits() == &hovering)
	if field != nil &&
		(!f.altitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= nearGroundFt) {
		end.Field = field
		// A recorder that goes by pressure is off by as much on the ground as in the air.
		if !f.altitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= 2*steadyFt {
			end.groundFt = opt.Of(field.ElevationFt)
		}
	}
	return end
}

// isHighOverAField is false for what hovers, which may stand on a hill beside one.
func (a *aircraft) isHighOverAField(f fix) bool {
	field := a.keeper.Fields.at(f.Point, false)
	return field != nil && !a.habits().hovers &&
		float64(f.altitudeFt.V) > field.ElevationFt+3*nearGroundFt
}

// note adds a fix to the flight.
func (a *aircraft) note(f fix) {
	flight := a.flight
	if altitude := f.altitude(); altitude.OK {
		flight.MaxAltitudeFt = opt.Of(max(altitude.V, flight.MaxAltitudeFt.Or(altitude.V)))
	}
	if a.keeper.KeepsTraces {
		flight.trace = append(flight.trace, f)
	}
	if a.departure != nil {
		a.departure.add(f)
	}
}

// endFlight passes on the flight, if there is one and either of its ends was seen.
func (a *aircraft) endFlight() {
	flight, departure := a.flight, a.departure
	a.flight = nil
	a.departure = nil
	a.stop.OK = false
	if flight == nil || !flight.Takeoff.OK && !flight.Landing.OK {
		return
	}
	flight.Aircraft = a.Aircraft
	flight.timeline = &a.keeper.timeline
	if departure != nil {
		flight.Launch, flight.Tug = departure.launch()
	}
	a.keeper.ended = append(a.keeper.ended, flight)
}
