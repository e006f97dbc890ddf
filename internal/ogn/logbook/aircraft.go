package logbook

import (
	"math"
	"slices"

	"avtool/internal/ogn"
	"avtool/internal/opt"
)

// aircraft is the state machine that follows one aircraft between the ground
// and the air.
type aircraft struct {
	ogn.Aircraft
	detector *FlightDetector

	reorderBuffer                   []sample // in time order
	last                            opt.Value[sample]
	firstHeard                      int64
	lateInARow, jumpsInARow         int
	onFinal, recent, beforeApproach delayedSample

	// At most one of these is set.
	onGround opt.Value[sample] // the last fix on the ground
	flight   *Flight
	// takeoffRoll holds the fixes since the aircraft started to move, until it
	// is clearly flying.
	takeoffRoll []sample

	departure *departure      // the flight's departure, if it was seen
	stop      opt.Value[stop] // the flight's possible landing
}

// stop is a period in which an aircraft in flight has been slow. It may be a
// landing.
type stop struct {
	End
	isTimed   bool // the previous fix was recent enough to time the stop
	cameDown  bool
	still     sample             // the fix since which it has not moved
	maxBefore opt.Value[float64] // the flight's greatest altitude before the stop
}

func (a *aircraft) profile() *flightProfile { return profileOf(a.Type.V) }

func (a *aircraft) update(f sample) {
	if a.last.OK {
		a.handleGap(f.Second - a.last.V.Second)
	}
	a.onFinal.add(f, 4)
	a.recent.add(f, 10)
	a.beforeApproach.add(f, 60)
	switch {
	case a.flight != nil:
		a.fly(f)
	case a.isOnGround(f):
		a.onGround = opt.Of(f)
		a.takeoffRoll = a.takeoffRoll[:0]
	case a.onGround.OK:
		a.roll(f)
	case f.speedKt >= a.profile().flyingKt:
		a.flight = &Flight{}
		a.addToFlight(f)
	}
	a.last = opt.Of(f)
}

// isOnGround distinguishes standing on the ground from hovering in wave or a
// thermal, where the altitude changes.
func (a *aircraft) isOnGround(f sample) bool {
	const noiseFt, walkingFPS, steadyFPM = 10, 2, 300
	before := &a.recent.older
	isSteady := math.Abs(f.HeightAbove(&before.Fix)) <= noiseFt+walkingFPS*float64(f.Second-before.Second) &&
		math.Abs(float64(f.climbFPM)) < steadyFPM
	switch profile := a.profile(); {
	case f.speedKt >= profile.slowKt,
		f.speedKt == noSpeed && a.last.OK && a.last.V.Distance(f.Point) > 100:
		return false
	case a.onGround.OK && !profile.hovers:
		return len(a.takeoffRoll) == 0 || f.HeightAbove(&a.onGround.V.Fix) < airborneFt || isSteady
	case a.onGround.OK:
		return isSteady
	}
	return isSteady && a.mayBeGround(f)
}

// mayBeGround reports whether the altitude is low enough to be ground, or an
// airfield is there.
func (a *aircraft) mayBeGround(f sample) bool {
	highest := float32(highestFieldFt)
	if a.profile() == &gliding {
		highest = highestGlidingFieldFt
	}
	return f.AltitudeFt.V < highest || a.endAt(f).Airfield != nil
}

// roll handles a fix from an aircraft that has started to move on the ground.
func (a *aircraft) roll(f sample) {
	const minDistanceM, maxFixes = 150, 4 * maxRoll
	profile := a.profile()
	ground := a.onGround.V
	if len(a.takeoffRoll) == 0 && f.speedKt < profile.flyingKt && !profile.hovers {
		return
	}
	a.takeoffRoll = append(a.takeoffRoll, f)
	// Require two fixes, because one may be an altitude glitch.
	isUp := func(f *sample) bool {
		height := f.HeightAbove(&ground.Fix)
		hasDescended := profile.hovers && height <= -airborneFt
		return height >= airborneFt || hasDescended
	}
	isClear := len(a.takeoffRoll) > 1 && isUp(&f) && isUp(&a.takeoffRoll[len(a.takeoffRoll)-2]) &&
		ground.Distance(f.Point) >= minDistanceM
	switch {
	case isClear:
		a.takeOff()
	case len(a.takeoffRoll) > maxFixes: // It is being driven on a road.
		a.onGround.OK = false
		a.takeoffRoll = a.takeoffRoll[:0]
	}
}

func (a *aircraft) takeOff() {
	ground, start := a.onGround.V, a.takeoffRoll[0]
	a.flight = &Flight{}
	a.onGround.OK = false
	end := a.endAt(ground)
	isAloft := end.Airfield == nil && a.isHighOverAField(ground)
	firstUp := a.takeoffRoll[len(a.takeoffRoll)-2]
	if start.Second-ground.Second <= maxStep && firstUp.Second-start.Second <= maxRoll &&
		!isAloft {
		end.Second = start.Second
		end.courseDeg = courseOfRoll(a.takeoffRoll)
		a.flight.Takeoff = opt.Of(end)
		a.flight.MaxAltitudeFt = ground.Altitude()
		a.departure = a.detector.depart(a, ground, start.Second)
	}
	for _, f := range a.takeoffRoll {
		a.addToFlight(f)
	}
	a.takeoffRoll = nil
}

// courseOfRoll skips the first fixes, in which the aircraft may still be lining
// up.
func courseOfRoll(run []sample) float32 {
	const linedUp = 5
	at := slices.IndexFunc(run, func(f sample) bool { return f.Second-run[0].Second >= linedUp })
	if at < 0 {
		at = len(run) - 1
	}
	return courseBetween(&run[0], &run[at])
}

// courseBetween returns the bearing between two fixes if they are suitably
// spaced, and otherwise the later fix's own course. A recorder's positions are
// too coarse to give a course over one second.
func courseBetween(from, to *sample) float32 {
	const minDistanceM, maxSeconds = 50, 8
	metres, bearing := from.Inverse(to.Point)
	if metres < minDistanceM || to.Second-from.Second > maxSeconds || to.hasGPSCourse {
		return to.courseDeg
	}
	return float32((int(math.Round(bearing))+359)%360 + 1)
}

// endAt returns the End at a fix on the ground.
func (a *aircraft) endAt(f sample) End {
	end := End{sample: f, groundFt: f.Altitude()}
	field := a.detector.Airfields.at(f.Point, a.profile() == &hovering)
	if field != nil &&
		(!f.AltitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= nearGroundFt) {
		end.Airfield = field
		// A pressure altitude has the same error on the ground as in the air,
		// so a large difference is kept.
		if !f.AltitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= 2*steadyFt {
			end.groundFt = opt.Of(field.ElevationFt)
		}
	}
	return end
}

// isHighOverAField reports whether a fix is well above the nearest airfield. It
// is false for types that hover, which may stand on a nearby hill.
func (a *aircraft) isHighOverAField(f sample) bool {
	field := a.detector.Airfields.at(f.Point, false)
	return field != nil && !a.profile().hovers &&
		float64(f.AltitudeFt.V) > field.ElevationFt+3*nearGroundFt
}

// addToFlight adds a fix to the flight.
func (a *aircraft) addToFlight(f sample) {
	flight := a.flight
	if altitude := f.Altitude(); altitude.OK {
		flight.MaxAltitudeFt = opt.Of(max(altitude.V, flight.MaxAltitudeFt.Or(altitude.V)))
	}
	if a.detector.KeepTraces {
		flight.trace = append(flight.trace, f)
	}
	if a.departure != nil {
		a.departure.add(f)
	}
}

// endFlight queues the current flight for output, if either of its ends was
// seen.
func (a *aircraft) endFlight() {
	flight, departure := a.flight, a.departure
	a.flight = nil
	a.departure = nil
	a.stop.OK = false
	if flight == nil {
		return
	}
	if !flight.Takeoff.OK && !flight.Landing.OK {
		return
	}
	flight.Aircraft = a.Aircraft
	flight.timeline = &a.detector.timeline
	if departure != nil {
		flight.Launch, flight.Tug = departure.launch()
	}
	a.detector.ended = append(a.detector.ended, flight)
}
