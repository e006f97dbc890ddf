package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/opt"
)

// stop is a period in which an aircraft in flight has been slow. It may be a landing.
type stop struct {
	End
	isTimed   bool // its time was observed, or can be estimated
	isSudden  bool // no aircraft could have slowed so fast
	cameDown  bool
	began     int64
	still     sample             // the fix since which it has not moved
	maxBefore opt.Value[float64] // the flight's greatest altitude before the stop
}

// fly handles a fix from an aircraft in flight.
func (a *aircraft) fly(f sample) {
	const stillM, sinkFt = 60, 25
	profile, s := a.profile(), &a.stop.V
	drop := math.Abs(f.HeightAbove(&s.Fix))
	switch {
	case f.speedKt >= profile.flyingKt:
		a.stop.OK = false
	case !a.stop.OK:
		isUnknownAloft := f.speedKt == noSpeed && a.home.OK && f.HeightAbove(&a.home.V.Fix) > nearGroundFt
		if f.speedKt < profile.slowKt && !isUnknownAloft {
			a.startStop(f)
		}
	case drop > sinkFt && f.speedKt >= minHeldKt && !a.window.isLevel(), drop > 2*steadyFt && !profile.hasEngine,
		drop > sinkFt && profile.hovers && !a.window.isLevel():
		a.startStop(f) // Until now it was flying slowly into a strong wind.
	case !profile.hovers && s.still.Distance(f.Point) > stillM, math.Abs(f.HeightAbove(&s.still.Fix)) > steadyFt:
		s.still = f
	}
	a.addToFlight(f)
	a.countTouchAndGo(f)
	if a.stop.OK && a.isDown(f, f.Second-s.still.Second) {
		a.land(f)
	}
}

// countTouchAndGo counts a descent to known ground that is followed by a climb.
func (a *aircraft) countTouchAndGo(f sample) {
	// Only a descending aircraft can begin one, which saves searching for airfields in cruise.
	if a.profile().hovers || (!a.isTouching && (a.window.climbFPM() > 0 || !a.window.hasDescended(airborneFt))) {
		return
	}
	ground, isKnown := a.groundBelow(f)
	switch height := f.Altitude().V - ground; {
	case isKnown && math.Abs(height) <= steadyFt && !a.hasPlunged(f):
		a.isTouching = true
	case a.isTouching && (!isKnown || height >= airborneFt):
		a.isTouching = false
		a.flight.TouchAndGoes++
	}
}

func (a *aircraft) startStop(f sample) {
	const suddenKt, maxBrakingKtPerS = 40, 10
	last := &a.last.V
	step := f.Second - last.Second
	s := stop{
		End:       a.endAt(f),
		isTimed:   true,
		isSudden:  last.speedKt >= suddenKt && last.speedKt-f.speedKt > maxBrakingKtPerS*float32(step),
		cameDown:  a.window.hasDescended(steadyFt),
		began:     f.Second,
		still:     f,
		maxBefore: a.flight.MaxAltitudeFt,
	}
	if height := last.HeightAbove(&f.Fix); step > 2*observedStep {
		s.IsEstimated = true
		s.isTimed = step <= maxStep || (height <= maxUnheardDescentFt && last.Distance(f.Point) <= atHomeM)
		s.Second = min(f.Second, last.Second+secondsToCover(height, a.lastClimbFPM))
	}
	s.IsEstimated = s.IsEstimated || a.hasPlunged(f) || ((s.isSudden || f.mayBeFrozen) && !a.isAtGroundLevel(f))
	// Prefer the course on final approach, because the aircraft may have turned off the runway.
	s.courseDeg = cmp.Or(courseBetween(a.window.before(last, speedSeconds), last), f.courseDeg)
	a.stop = opt.Of(s)
}

// isDown reports whether the stop is a landing, given how long the aircraft has been still.
func (a *aircraft) isDown(f sample, stillFor int64) bool {
	const hoverAtHomeSeconds = 120
	profile, s := a.profile(), &a.stop.V
	rise := f.HeightAbove(&a.home.V.Fix)
	if !a.home.OK {
		rise = 0
	}
	isAtHome := a.isNearHome(f, atHomeM)
	needed := int64(rollOut)
	if s.isSudden && s.IsEstimated {
		needed *= 3
	}
	isSettled := stillFor >= needed || a.window.isLevel()
	hasRolledOut := (f.Second-s.began >= needed && isSettled) || stillFor >= landingTimeout
	switch {
	case a.hasPlunged(f) && stillFor < landingTimeout:
		return false
	case profile.hovers && isAtHome && math.Abs(rise) <= steadyFt && stillFor >= hoverAtHomeSeconds:
		return true
	case profile.hovers && s.Airfield != nil && s.cameDown && stillFor >= hoverAtHomeSeconds:
		return true
	case profile.hovers:
	case isAtHome && rise > airborneFt && !profile.hasEngine:
		return false
	case s.Airfield != nil, isAtHome && math.Abs(rise) <= nearGroundFt:
		return hasRolledOut
	case isAtHome && rise > 0, a.isHighOverAField(f):
		return false
	case profile.hasEngine:
		return hasRolledOut && s.cameDown && f.AltitudeFt.V < profile.highestFieldFt
	}
	return s.cameDown && stillFor >= profile.stillFor && rise < highestRiseFt && a.mayBeGround(f)
}

func (a *aircraft) land(f sample) {
	s, flight := a.stop.V, a.flight
	hasFlown := flight.Takeoff.OK || !f.AltitudeFt.OK || s.maxBefore.V > float64(s.AltitudeFt.V)+2*steadyFt
	flight.Landing = opt.If(s.End, s.isTimed && hasFlown)
	flight.isDown = true
	flight.MaxAltitudeFt = s.maxBefore
	flight.trace = slices.DeleteFunc(flight.trace, func(f sample) bool { return f.Second > s.began })
	a.endFlight()
	a.onGround, a.home = opt.Of(f), opt.Of(s.End)
}

// handleSignalLoss treats a stop as a landing if nothing more was heard,
// because pilots switch off after landing. At altitude, the aircraft has more
// likely drifted out of range.
func (a *aircraft) handleSignalLoss() {
	const lowRiseFt, lowAltitudeFt = 1000, 4000
	if !a.stop.OK {
		return
	}
	last, profile := a.last.V, a.profile()
	isLow := last.AltitudeFt.V < lowAltitudeFt
	if a.home.OK {
		isLow = last.HeightAbove(&a.home.V.Fix) < lowRiseFt
	}
	cannotHover := profile.hasEngine && !profile.hovers
	// A stop that has only just begun may still be a descent into a strong wind.
	isSinking := last.speedKt >= minHeldKt && !a.window.isLevel() && !a.isAtGroundLevel(last)
	isLikely := isLow || cannotHover || a.stop.V.Airfield != nil || a.detector.isRecording
	if isLikely && a.isDown(last, max(landingTimeout, profile.stillFor)) {
		isBrief := profile.hovers && last.Second-a.stop.V.began < rollOut
		a.stop.V.IsEstimated = a.stop.V.IsEstimated || isSinking || isBrief
		a.land(last)
	}
}

// handleGap decides what happened to an aircraft during the silence before a fix.
func (a *aircraft) handleGap(next sample) {
	silence := next.Second - a.last.V.Second
	a.lastClimbFPM = a.window.climbFPM()
	if silence >= landingTimeout {
		a.handleSignalLoss()
	}
	switch {
	case a.flight == nil:
	case a.hasTimedOut(silence), a.hasRelaunched(next, silence):
		a.endFlight()
	default:
		a.flight.longestGap = max(a.flight.longestGap, silence)
	}
}

// hasRelaunched reports whether a glider went silent on its way down to a field, and is
// next heard there in a winch launch. No thermal is that strong so near the ground.
func (a *aircraft) hasRelaunched(next sample, silence int64) bool {
	const minTurnaround, winchFPM = 60, 1500
	if silence < minTurnaround || next.climbFPM < winchFPM || a.profile().hasEngine || a.lastClimbFPM >= 0 {
		return false
	}
	isLow := func(f sample) bool {
		ground, ok := a.groundBelow(f)
		return ok && f.Altitude().V-ground <= maxUnheardClimbFt
	}
	return isLow(a.last.V) && isLow(next)
}

// hasTimedOut reports whether a flight is over after a silence. That is soon for an
// aircraft last heard on approach, which may have landed and taken off again.
func (a *aircraft) hasTimedOut(silence int64) bool {
	if silence <= landingTimeout {
		return false
	}
	_, _, isOnApproach := a.approach()
	switch {
	case isOnApproach:
		return true
	case a.departure == nil || !a.departure.isJudged:
		return silence > forgetAfter
	case a.profile().hasEngine:
		return silence > poweredTimeout
	}
	return silence > soaringTimeout
}

// advanceTo applies timeouts, and reports whether the aircraft can be forgotten.
func (a *aircraft) advanceTo(now int64) bool {
	a.release(now - reorderWindow)
	if len(a.reorderBuffer) > 0 {
		return false
	}
	silence := now - a.previous.V.Second
	if silence >= landingTimeout {
		a.releaseHeld(true)
		a.handleSignalLoss()
	}
	if a.flight != nil && a.hasTimedOut(silence) {
		a.endFlight()
	}
	return a.flight == nil && silence > lateAfter
}
