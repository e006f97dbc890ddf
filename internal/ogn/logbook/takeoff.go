package logbook

import (
	"math"
	"slices"

	"avtool/internal/opt"
)

// roll handles a fix from an aircraft that has started to move on the ground.
func (a *aircraft) roll(f sample) {
	a.hasSloped = (a.hasSloped && len(a.takeoffRoll) > 0) || !a.window.isLevel()
	a.takeoffRoll = append(a.takeoffRoll, f)
	switch {
	case a.isAirborne():
		a.takeOff()
	case f.Second-a.takeoffRoll[0].Second > 4*a.profile().maxRoll: // It is being driven on a road.
		a.onGround.OK = false
		a.takeoffRoll = a.takeoffRoll[:0]
	}
}

// isAirborne reports whether the roll has clearly become a flight.
func (a *aircraft) isAirborne() bool {
	const minDistanceM = 150
	const hopFt, hopFPS, hopKt = 65, 12, 35 // No vehicle climbs so steeply, but a launch whose cable breaks does.
	const soaringSeconds = 60
	run, ground, profile := a.takeoffRoll, &a.onGround.V, a.profile()
	if len(run) < 2 {
		return false
	}
	// Two fixes must agree, because one may be an altitude glitch.
	f, before := &run[len(run)-1], &run[len(run)-2]
	low := min(f.HeightAbove(&ground.Fix), before.HeightAbove(&ground.Fix))
	high := max(f.HeightAbove(&ground.Fix), before.HeightAbove(&ground.Fix))
	switch {
	case ground.Distance(f.Point) < minDistanceM:
		return false
	case low >= airborneFt:
		return true
	case profile.hovers:
		seconds := f.Second - run[0].Second
		hasLasted := seconds >= 3*soaringSeconds || (a.hasSloped && seconds >= soaringSeconds)
		isSoaring := hasLasted && altitudeRange(run) >= steadyFt
		return high <= -airborneFt || isSoaring
	}
	isHop := !profile.hasEngine && before.speedKt >= hopKt && run[0].HeightAbove(&ground.Fix) < hopFt
	isCableBreak := isHop && low >= hopFt && hasSteepClimb(run, hopFt, hopFPS)
	// A glider on tow climbs gently, so only its tug shows that a low hop was a launch.
	isRopeBreak := isHop && altitudeRange(run) >= hopFt && a.detector.hasTugFor(run)
	return isCableBreak || isRopeBreak
}

func altitudeRange(fixes []sample) float32 {
	low, high := fixes[0].AltitudeFt.V, fixes[0].AltitudeFt.V
	for i := range fixes {
		low, high = min(low, fixes[i].AltitudeFt.V), max(high, fixes[i].AltitudeFt.V)
	}
	return high - low
}

// takeOff starts a flight from the roll.
func (a *aircraft) takeOff() {
	ground, run, profile := a.onGround.V, a.takeoffRoll, a.profile()
	a.onGround.OK, a.takeoffRoll = false, nil
	// The roll begins at flying speed. In a strong wind the aircraft lifts off below that.
	isRolling := func(f sample) bool { return f.speedKt >= profile.flyingKt && f.HeightAbove(&ground.Fix) <= steadyFt }
	if !profile.hovers {
		run = run[max(0, slices.IndexFunc(run, isRolling)):]
	}
	end, start := a.endAt(ground), run[0]
	if end.Airfield == nil && a.isHighOverAField(ground) {
		a.joinInTheAir(run) // It was standing still in wave.
		return
	}
	a.home = opt.Of(end)
	height := start.HeightAbove(&ground.Fix)
	isNear := ground.Distance(start.Point) <= atHomeM
	end.Second, end.courseDeg = start.Second, courseOfRoll(run)
	switch {
	case run[len(run)-1].Second-start.Second > profile.maxRoll && !profile.hovers:
		a.flight = &Flight{} // A long, gentle climb is more likely a road.
	case start.gap <= observedStep, isNear && math.Abs(height) <= steadyFt && !profile.hovers:
		a.begin(end, run)
	case start.gap <= maxStep, isNear && math.Abs(height) <= maxUnheardClimbFt:
		end.IsEstimated = true
		end.Second -= min(int64(start.gap), secondsSinceTakeoff(run, height))
		a.begin(end, run)
	default:
		a.joinInTheAir(run)
		return
	}
	for _, f := range run {
		a.addToFlight(f)
	}
}

// begin starts a flight whose take-off is known.
func (a *aircraft) begin(takeoff End, run []sample) {
	a.flight = &Flight{Takeoff: opt.Of(takeoff), MaxAltitudeFt: takeoff.Altitude()}
	a.departure = a.newDeparture(run[0])
	a.departure.isJudged = true
	a.detector.register(a.departure)
}

// joinInTheAir starts a flight whose take-off was not seen. It may be estimated later.
func (a *aircraft) joinInTheAir(fixes []sample) {
	a.flight = &Flight{}
	a.home.OK = a.isNearHome(fixes[0], atHomeM)
	a.departure = a.newDeparture(fixes[0])
	for _, f := range fixes {
		a.addToFlight(f)
	}
}

// courseOfRoll skips the first fixes, in which the aircraft may still be lining up.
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
	if metres < minDistanceM || to.Second-from.Second > maxSeconds || to.isMeasured {
		return to.courseDeg
	}
	return float32((int(math.Round(bearing))+359)%360 + 1)
}
