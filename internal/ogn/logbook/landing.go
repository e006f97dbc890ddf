package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/opt"
)

// fly handles a fix from an aircraft in flight.
func (a *aircraft) fly(f sample) {
	const stillM = 60
	switch s := &a.stop.V; {
	case f.speedKt >= a.profile().slowKt:
		a.stop.OK = false
	case f.speedKt == noSpeed && !a.stop.OK && f.HeightAbove(&a.flight.Takeoff.V.Fix) > nearGroundFt:
	case !a.stop.OK:
		a.startStop(f)
	case s.still.Distance(f.Point) > stillM || math.Abs(f.HeightAbove(&s.still.Fix)) > steadyFt:
		if !a.profile().hasEngine && math.Abs(f.HeightAbove(&s.Fix)) > 2*steadyFt {
			a.startStop(f) // Until now it was flying slowly into a strong wind.
		}
		s.still = f
	}
	a.addToFlight(f)
	if a.stop.OK && a.isDown(f, f.Second-a.stop.V.still.Second) {
		a.land(f)
	}
}

func (a *aircraft) startStop(f sample) {
	s := stop{
		End:       a.endAt(f),
		isTimed:   f.Second-a.last.V.Second <= maxStep,
		cameDown:  f.HeightAbove(&a.beforeApproach.older.Fix) < -steadyFt,
		still:     f,
		maxBefore: a.flight.MaxAltitudeFt,
	}
	// Prefer the course on final approach, because the aircraft may have turned off the runway.
	s.courseDeg = cmp.Or(courseBetween(&a.onFinal.older, &a.last.V), f.courseDeg)
	a.stop = opt.Of(s)
}

// isDown reports whether the stop is a landing, given how long the aircraft has
// been still. A touch-and-go is not a landing.
func (a *aircraft) isDown(f sample, stillFor int64) bool {
	const atHomeM, hoverAtHomeSeconds = 5000, 120
	profile := a.profile()
	s := &a.stop.V
	takeoff := &a.flight.Takeoff.V
	rise := f.HeightAbove(&takeoff.Fix)
	isAtHome := a.flight.Takeoff.OK && takeoff.Distance(f.Point) < atHomeM
	hasRolledOut := f.Second-s.Second >= rollOut || stillFor >= landingTimeout
	switch {
	case profile.hovers && isAtHome && math.Abs(rise) <= steadyFt && stillFor >= hoverAtHomeSeconds:
		return true
	case profile.hovers && s.Airfield != nil && s.cameDown && stillFor >= hoverAtHomeSeconds:
		return true
	case profile.hovers:
	case isAtHome && rise > airborneFt && !profile.hasEngine:
		return false
	case s.Airfield != nil, isAtHome && math.Abs(rise) <= nearGroundFt:
		return hasRolledOut && (stillFor >= rollOut || profile.hasEngine || a.isLevel(f))
	case isAtHome && rise > 0, a.isHighOverAField(f):
		return false
	case profile.hasEngine:
		return hasRolledOut && f.AltitudeFt.V < highestFieldFt
	}
	return s.cameDown && stillFor >= profile.stillFor && rise < highestRiseFt && a.mayBeGround(f)
}

// isLevel distinguishes a glider that is being towed off the runway from one on
// a slow approach.
func (a *aircraft) isLevel(f sample) bool {
	const levelFt = 20
	return math.Abs(f.HeightAbove(&a.stop.V.Fix)) <= levelFt
}

func (a *aircraft) land(f sample) {
	s := &a.stop.V
	flight := a.flight
	hasFlown := flight.Takeoff.OK || !f.AltitudeFt.OK ||
		s.maxBefore.V > float64(s.AltitudeFt.V)+2*steadyFt
	flight.Landing = opt.If(s.End, s.isTimed && hasFlown)
	flight.MaxAltitudeFt = s.maxBefore
	flight.trace = slices.DeleteFunc(flight.trace, func(f sample) bool { return f.Second > s.Second })
	a.endFlight()
	a.onGround = opt.Of(f)
}

// handleSignalLoss treats a stop as a landing if nothing more was heard,
// because pilots switch off after landing. At altitude, the aircraft has more
// likely drifted out of range.
func (a *aircraft) handleSignalLoss() {
	const lowRiseFt, lowAltitudeFt = 1000, 4000
	if !a.stop.OK {
		return
	}
	last := a.last.V
	isLow := last.AltitudeFt.V < lowAltitudeFt
	if a.flight.Takeoff.OK {
		isLow = last.HeightAbove(&a.flight.Takeoff.V.Fix) < lowRiseFt
	}
	if (isLow || a.stop.V.Airfield != nil || a.profile() == &powered) &&
		a.isDown(last, max(landingTimeout, a.profile().stillFor)) {
		a.land(last)
	}
}

// handleGap decides what happened to an aircraft during a silence of the given
// seconds.
func (a *aircraft) handleGap(silence int64) {
	if silence >= landingTimeout {
		a.handleSignalLoss()
	}
	switch {
	case a.flight == nil:
	case silence > a.silenceTimeout():
		a.endFlight()
	default:
		a.flight.longestGap = max(a.flight.longestGap, silence)
	}
}

// silenceTimeout returns the silence after which a flight is over. It is short
// for an aircraft last heard on approach, which may have landed and taken off
// again.
func (a *aircraft) silenceTimeout() int64 {
	const approachFt, approachM = 500, 3000
	last := &a.last.V
	switch takeoff := &a.flight.Takeoff; {
	case !takeoff.OK:
		return forgetAfter
	case last.HeightAbove(&takeoff.V.Fix) < approachFt && last.HeightAbove(&a.beforeApproach.older.Fix) < -steadyFt &&
		last.Distance(takeoff.V.Point) < approachM:
		return landingTimeout
	case a.profile().hasEngine:
		return poweredTimeout
	}
	return soaringTimeout
}

// advanceTo applies timeouts, and reports whether the aircraft can be
// forgotten.
func (a *aircraft) advanceTo(now int64) bool {
	a.release(now - reorderWindow)
	if len(a.reorderBuffer) > 0 {
		return false
	}
	silence := now - a.last.V.Second
	if silence >= landingTimeout {
		a.handleSignalLoss()
	}
	if a.flight != nil && silence > a.silenceTimeout() {
		a.endFlight()
	}
	return a.flight == nil && silence > lateAfter
}
