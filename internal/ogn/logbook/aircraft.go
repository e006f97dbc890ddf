package logbook

import (
	"math"

	"avtool/internal/ogn"
	"avtool/internal/opt"
)

// aircraft is the last stage of detection: the state machine that follows one aircraft
// between the ground and the air. Each change of state needs more evidence than staying does.
type aircraft struct {
	ogn.Aircraft
	detector *FlightDetector
	cleaner
	window       window
	last         opt.Value[sample] // the latest clean fix
	lastClimbFPM float64           // at that fix
	// plungedAt is when its altitude last fell faster than it can descend. A phone does
	// that when it falls back on a position from the mobile network.
	plungedAt int64

	// At most one of these is set. At first, neither is.
	onGround opt.Value[sample] // the last fix on the ground
	flight   *Flight

	// takeoffRoll holds the fixes since the aircraft started to move, until it
	// is clearly flying.
	takeoffRoll []sample
	hasSloped   bool // the roll has climbed or sunk faster than on foot
	// home is where the aircraft was last known to be on the ground.
	home opt.Value[End]

	departure  *departure      // the start of the flight, if it could be a launch
	stop       opt.Value[stop] // the flight's possible landing
	isTouching bool            // it is at ground level in the middle of a flight
}

func (a *aircraft) profile() *flightProfile {
	if a.detector.profile != nil {
		return a.detector.profile
	}
	return profileOf(a.Type.V)
}

func (a *aircraft) update(f sample) {
	if a.last.OK {
		a.handleGap(f)
		if drop := a.last.V.HeightAbove(&f.Fix); drop > nearGroundFt+maxSinkFPS*float64(f.Second-a.last.V.Second) {
			a.plungedAt = f.Second
		}
		if !f.isMeasured || f.speedKt == noSpeed {
			f.speedKt = a.window.speedKt(&f)
		}
	}
	a.window.add(f)
	switch {
	case a.flight != nil:
		a.fly(f)
	case a.isOnGround(f):
		a.onGround = opt.Of(f)
		a.takeoffRoll = a.takeoffRoll[:0]
	case a.onGround.OK:
		a.roll(f)
	case f.speedKt >= a.profile().flyingKt:
		a.joinInTheAir([]sample{f})
	}
	a.last = opt.Of(f)
}

const maxSinkFPS = 50

func (a *aircraft) hasPlunged(f sample) bool {
	return a.plungedAt != 0 && f.Second-a.plungedAt < maxStep
}

// isOnGround classifies a fix of an aircraft that is not known to be flying.
func (a *aircraft) isOnGround(f sample) bool {
	const steadyFPM, settleSeconds = 300, 15
	profile := a.profile()
	hasMovedUnseen := f.speedKt == noSpeed && a.last.OK && a.last.V.Distance(f.Point) > 100
	switch {
	case f.speedKt >= profile.slowKt, hasMovedUnseen, !a.window.isLevel():
		return false
	case !a.onGround.OK:
		return f.speedKt < profile.restKt && math.Abs(float64(f.climbFPM)) < steadyFPM && a.mayBeGround(f)
	case profile.hovers:
		// Just after launch, a ridge may hold it still for a moment.
		for i := len(a.takeoffRoll) - 1; i >= 0 && f.Second-a.takeoffRoll[i].Second < settleSeconds; i-- {
			if a.takeoffRoll[i].speedKt >= profile.flyingKt {
				return false
			}
		}
	}
	return true
}

// mayBeGround reports whether the altitude is low enough to be ground, or an airfield is there.
func (a *aircraft) mayBeGround(f sample) bool {
	return f.AltitudeFt.V < a.profile().highestFieldFt || a.detector.isRecording || a.endAt(f).Airfield != nil
}

// endAt returns the End at a fix on the ground.
func (a *aircraft) endAt(f sample) End {
	end := End{sample: f, groundFt: f.Altitude()}
	field := a.airfieldAt(f)
	if field != nil && (!f.AltitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= nearGroundFt) {
		end.Airfield = field
		// A pressure altitude has the same error on the ground as in the air,
		// so a large difference is kept.
		if !f.AltitudeFt.OK || math.Abs(end.groundFt.V-field.ElevationFt) <= 2*steadyFt {
			end.groundFt = opt.Of(field.ElevationFt)
		}
	}
	return end
}

func (a *aircraft) airfieldAt(f sample) *Airfield {
	return a.detector.Airfields.at(f.Point, a.profile().usesHeliports)
}

// groundBelow returns the altitude that the aircraft would report on the ground below a
// fix. That is known only at its home or at an airfield.
func (a *aircraft) groundBelow(f sample) (feet float64, ok bool) {
	if a.isNearHome(f, fieldRadiusM) {
		return a.home.V.Altitude().V, a.home.V.AltitudeFt.OK && f.AltitudeFt.OK
	}
	if field := a.airfieldAt(f); field != nil {
		return field.ElevationFt, f.AltitudeFt.OK
	}
	return 0, false
}

func (a *aircraft) isNearHome(f sample, metres float64) bool {
	return a.home.OK && a.home.V.Distance(f.Point) < metres
}

func (a *aircraft) isAtGroundLevel(f sample) bool {
	ground, ok := a.groundBelow(f)
	return ok && math.Abs(float64(f.AltitudeFt.V)-ground) <= touchFt
}

// isHighOverAField reports whether a fix is well above the nearest airfield. It
// is false for types that hover, which may stand on a nearby hill.
func (a *aircraft) isHighOverAField(f sample) bool {
	field := a.detector.Airfields.at(f.Point, false)
	return field != nil && !a.profile().hovers && float64(f.AltitudeFt.V) > field.ElevationFt+3*nearGroundFt
}

// addToFlight adds a fix to the flight.
func (a *aircraft) addToFlight(f sample) {
	flight := a.flight
	if altitude := f.Altitude(); altitude.OK {
		flight.MaxAltitudeFt = opt.Of(max(altitude.V, flight.MaxAltitudeFt.Or(altitude.V)))
	}
	flight.fixes++
	if limit := a.profile().maxKt; limit > 0 && f.speedKt > limit {
		flight.tooFast++
	}
	if a.detector.KeepTraces {
		flight.trace = append(flight.trace, f)
	}
	if d := a.departure; d != nil && !d.add(f) && !d.isJudged {
		a.judgeDeparture()
	}
}

// close ends the aircraft's log.
func (a *aircraft) close() {
	a.releaseHeld(true)
	a.handleSignalLoss()
	a.endFlight()
}

// endFlight queues the current flight for output, if either of its ends was seen or can be estimated.
func (a *aircraft) endFlight() {
	flight := a.flight
	if flight == nil {
		return
	}
	if a.departure != nil && !a.departure.isJudged {
		a.judgeDeparture()
	}
	if !flight.isDown {
		a.estimateLanding()
	}
	if !flight.Takeoff.OK && a.departure != nil {
		a.estimateTakeoff()
	}
	if (flight.Takeoff.OK || flight.Landing.OK) && !a.wasCarried() {
		flight.Aircraft = a.Aircraft
		flight.timeline = &a.detector.timeline
		flight.zone = a.detector.Zone
		if flight.Takeoff.OK {
			a.departure.describeLaunch(flight)
		}
		a.detector.ended = append(a.detector.ended, flight)
	}
	a.flight, a.departure, a.stop.OK, a.isTouching = nil, nil, false, false
}

// wasCarried reports whether a paraglider's flight was really a ride in a car or a cable car.
func (a *aircraft) wasCarried() bool {
	f := a.flight
	top := a.last.V
	onlyClimbed := f.Takeoff.OK && a.stop.OK && top.HeightAbove(&f.Takeoff.V.Fix) > 2*nearGroundFt &&
		f.MaxAltitudeFt.V-top.Altitude().V < steadyFt
	return a.profile().maxKt > 0 && (4*f.tooFast > f.fixes || onlyClimbed)
}
