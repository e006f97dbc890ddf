package logbook

import (
	"math"
	"slices"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// This file reorders an aircraft's fixes and filters out outliers.

// noSpeed marks a fix that has no speed. A parked FLARM sends 000/000.
const noSpeed = -1

// maxOutliersInARow is how many consecutive outliers are dropped before they
// are accepted as correct.
const maxOutliersInARow = 5

// receive buffers a fix until any earlier ones should have arrived.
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

// restartIfRewound handles a fix that arrives after later ones. It reports
// whether the log has gone back to before the aircraft was first heard, as it
// does when files are given in the wrong order.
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

// release processes the buffered fixes up to a time.
func (a *aircraft) release(until int64) {
	n := 0
	for ; n < len(a.reorderBuffer) && a.reorderBuffer[n].Second <= until; n++ {
		a.filterOutlier(a.reorderBuffer[n])
	}
	a.reorderBuffer = slices.Delete(a.reorderBuffer, 0, n)
}

// filterOutlier drops a fix that jumps impossibly far, and derives a speed for
// one that has none.
func (a *aircraft) filterOutlier(f sample) {
	const fastestKt, steepestFPS, slackM, slackFt = 700, 200, 500, 300
	if !a.last.OK {
		a.firstHeard = f.Second
		a.update(f)
		return
	}
	last := &a.last.V
	if f.AltitudeFt == opt.Of[float32](0) && last.AltitudeFt.V > nearGroundFt {
		f.AltitudeFt = last.AltitudeFt // A GPS that has lost its altitude sends 0.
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
		const wanderM = 10 // the drift of a stationary GPS
		f.speedKt = float32(
			quantity.MetresPerSecond.To(quantity.Knots, max(0, metres-wanderM)/seconds))
	}
	a.update(f)
}

// delayedSample keeps a sample that is between one and two spans old.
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
