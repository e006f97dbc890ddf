package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/opt"
)

// fly takes a fix of an aircraft in flight.
func (a *aircraft) fly(f fix) {
	const stillM = 60
	switch s := &a.stop.V; {
	case f.speedKt >= a.habits().slowKt:
		a.stop.OK = false
	case f.speedKt == noSpeed && !a.stop.OK && f.above(&a.flight.Takeoff.V.fix) > nearGroundFt:
	case !a.stop.OK:
		a.startStop(f)
	case s.still.Distance(f.Point) > stillM || math.Abs(f.above(&s.still)) > steadyFt:
		if !a.habits().hasEngine && math.Abs(f.above(&s.fix)) > 2*steadyFt {
			a.startStop(f) // So far it was slow in the air, into a strong wind.
		}
		s.still = f
	}
	a.note(f)
	if a.stop.OK && a.isDown(f, f.second-a.stop.V.still.second) {
		a.land(f)
	}
}

func (a *aircraft) startStop(f fix) {
	s := stop{
		End:       a.endAt(f),
		isTimed:   f.second-a.last.V.second <= longestStep,
		cameDown:  f.above(&a.beforeApproach.older) < -steadyFt,
		still:     f,
		maxBefore: a.flight.MaxAltitudeFt,
	}
	s.courseDeg = cmp.Or(
		courseBetween(&a.onFinal.older, &a.last.V),
		f.courseDeg,
	) // It may have turned off the runway.
	a.stop = opt.Of(s)
}

// isDown reports whether the stop is a landing, now that the aircraft has been still so long.
func (a *aircraft) isDown(f fix, stillFor int64) bool {
	const atHomeM, hoverAtHome = 5000, 120
	h := a.habits()
	s := &a.stop.V
	takeoff := &a.flight.Takeoff.V
	rise := f.above(&takeoff.fix)
	isAtHome := a.flight.Takeoff.OK && takeoff.Distance(f.Point) < atHomeM
	hasRolledOut := f.second-s.second >= rollOut || stillFor >= quietAfter
	switch {
	case h.hovers && isAtHome && math.Abs(rise) <= steadyFt && stillFor >= hoverAtHome:
		return true
	case h.hovers && s.Field != nil && s.cameDown && stillFor >= hoverAtHome:
		return true
	case h.hovers:
	case isAtHome && rise > airborneFt && !h.hasEngine:
		return false
	case s.Field != nil, isAtHome && math.Abs(rise) <= nearGroundFt:
		return hasRolledOut && (stillFor >= rollOut || h.hasEngine || a.isLevel(f))
	case isAtHome && rise > 0, a.isHighOverAField(f):
		return false
	case h.hasEngine:
		return hasRolledOut && f.altitudeFt.V < highestFieldFt
	}
	return s.cameDown && stillFor >= h.stillFor && rise < highestRiseFt && a.mayBeGround(f)
}

// isLevel tells a glider that is towed off the runway from one that creeps down its approach.
func (a *aircraft) isLevel(f fix) bool {
	const levelFt = 20
	return math.Abs(f.above(&a.stop.V.fix)) <= levelFt
}

func (a *aircraft) land(f fix) {
	s := &a.stop.V
	flight := a.flight
	hasFlown := flight.Takeoff.OK || !f.altitudeFt.OK ||
		s.maxBefore.V > float64(s.altitudeFt.V)+2*steadyFt
	flight.Landing = opt.If(s.End, s.isTimed && hasFlown)
	flight.MaxAltitudeFt = s.maxBefore
	flight.trace = slices.DeleteFunc(flight.trace, func(f fix) bool { return f.second > s.second })
	a.endFlight()
	a.standing = opt.Of(f)
}

// fallSilent takes a stop for a landing if it was the last that was heard: pilots switch off.
// High up it is more likely that the aircraft has drifted out of range.
func (a *aircraft) fallSilent() {
	const lowRiseFt, lowAltitudeFt = 1000, 4000
	if !a.stop.OK {
		return
	}
	last := a.last.V
	isLow := last.altitudeFt.V < lowAltitudeFt
	if a.flight.Takeoff.OK {
		isLow = last.above(&a.flight.Takeoff.V.fix) < lowRiseFt
	}
	if (isLow || a.stop.V.Field != nil || a.habits() == &powered) &&
		a.isDown(last, max(quietAfter, a.habits().stillFor)) {
		a.land(last)
	}
}

// bridge decides what has become of an aircraft in a silence of so many seconds.
func (a *aircraft) bridge(silence int64) {
	if silence >= quietAfter {
		a.fallSilent()
	}
	switch {
	case a.flight == nil:
	case silence > a.patience():
		a.endFlight()
	default:
		a.flight.longestGap = max(a.flight.longestGap, silence)
	}
}

// patience is the silence after which a flight is over. One that was last heard on an
// approach may have landed and left again.
func (a *aircraft) patience() int64 {
	const approachFt, approachM = 500, 3000
	last := &a.last.V
	switch takeoff := &a.flight.Takeoff; {
	case !takeoff.OK:
		return forgetAfter
	case last.above(&takeoff.V.fix) < approachFt && last.above(&a.beforeApproach.older) < -steadyFt &&
		last.Distance(takeoff.V.Point) < approachM:
		return quietAfter
	case a.habits().hasEngine:
		return poweredAway
	}
	return soaringAway
}

// waitUntil lets time pass, and reports whether the aircraft can be forgotten.
func (a *aircraft) waitUntil(now int64) bool {
	a.release(now - reorderWithin)
	if len(a.waiting) > 0 {
		return false
	}
	silence := now - a.last.V.second
	if silence >= quietAfter {
		a.fallSilent()
	}
	if a.flight != nil && silence > a.patience() {
		a.endFlight()
	}
	return a.flight == nil && silence > lateAfter
}
