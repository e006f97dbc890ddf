package logbook

import (
	"math"
	"slices"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// This file puts an aircraft's fixes in order, and weeds them.

// noSpeed stands for the speed of a fix that gives none. A parked FLARM sends 000/000.
const noSpeed = -1

// maxOutliersInARow is how many odd fixes it takes to show that they are not the odd ones.
const maxOutliersInARow = 5

// receive holds a fix back until those before it should have come.
func (a *aircraft) receive(f sample) {
	if a.last.OK && f.Second <= a.last.V.Second && !a.restartIfRewound(f) {
		return
	}
	a.lateInARow = 0
	at := len(a.reorderBuffer)
	for at > 0 && a.reorderBuffer[at-1].Second >= f.Second {
		at--
	}
	if at == len(a.reorderBuffer) || a.reorderBuffer[at].Second != f.Second {
		a.reorderBuffer = slices.Insert(a.reorderBuffer, at, f)
	}
	a.release(a.reorderBuffer[len(a.reorderBuffer)-1].Second - reorderWindow)
}

// restartIfRewound takes a fix that comes after later ones. It reports whether the log has gone
// back to before the aircraft was first heard, as when files are given in the wrong order.
func (a *aircraft) restartIfRewound(f sample) bool {
	if f.Second > a.last.V.Second-lateAfter {
		return false
	}
	a.lateInARow++
	if a.lateInARow < maxOutliersInARow || f.Second >= a.firstHeard {
		a.detector.Late++
		return false
	}
	a.release(math.MaxInt64)
	a.handleSignalLoss()
	a.endFlight()
	*a = aircraft{Aircraft: a.Aircraft, detector: a.detector}
	return true
}

// release follows the waiting fixes up to a time.
func (a *aircraft) release(until int64) {
	n := 0
	for ; n < len(a.reorderBuffer) && a.reorderBuffer[n].Second <= until; n++ {
		a.filterOutlier(a.reorderBuffer[n])
	}
	a.reorderBuffer = slices.Delete(a.reorderBuffer, 0, n)
}

// filterOutlier drops a fix that leaps, and gives a speed to one that has none.
func (a *aircraft) filterOutlier(f sample) {
	const fastestKt, steepestFPS, slackM, slackFt = 700, 200, 500, 300
	if !a.last.OK {
		a.firstHeard = f.Second
		a.update(f)
		return
	}
	last := &a.last.V
	if f.AltitudeFt == opt.Of[float32](0) && last.AltitudeFt.V > nearGroundFt {
		f.AltitudeFt = last.AltitudeFt // A GPS that has lost its height sends 0.
	}
	seconds := float64(f.Second - last.Second)
	metres := last.Distance(f.Point)
	isJump := metres > slackM+seconds*quantity.Knots.To(quantity.MetresPerSecond, fastestKt) ||
		math.Abs(f.HeightAbove(&last.Fix)) > slackFt+seconds*steepestFPS
	if isJump && a.jumpsInARow < maxOutliersInARow {
		a.jumpsInARow++
		return
	}
	a.jumpsInARow = 0
	if f.speedKt == noSpeed && seconds <= maxStep {
		const wanderM = 10 // of a standing GPS
		f.speedKt = float32(
			quantity.MetresPerSecond.To(quantity.Knots, max(0, metres-wanderM)/seconds))
	}
	a.update(f)
}

// delayedSample keeps a fix that is between one and two spans old.
type delayedSample struct{ older, newer sample }

func (l *delayedSample) add(f sample, span int64) {
	switch {
	case l.newer.Second == 0:
		l.older = f
		l.newer = f
	case f.Second-l.newer.Second >= span:
		l.older = l.newer
		l.newer = f
	}
}
