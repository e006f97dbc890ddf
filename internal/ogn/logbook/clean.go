package logbook

import (
	"math"
	"slices"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// cleaner is the first stage of detection. It puts an aircraft's fixes in order, and
// removes duplicates, jumps and freezes.
type cleaner struct {
	reorderBuffer []sample // in time order
	previous      opt.Value[sample]
	firstHeard    int64
	movedAt       int64 // when the position last changed
	// held are repeats of one position by an aircraft that was moving. The next
	// position shows whether it had stopped, or its GPS had frozen.
	held []sample

	lateInARow, jumpsInARow int
}

const (
	// maxOutliersInARow is how many consecutive outliers are dropped before they
	// are accepted as correct.
	maxOutliersInARow = 5
	// maxFreeze is the longest freeze of a GPS, in seconds.
	maxFreeze = 30 * 60
	// minHeldKt is the speed from which a repeated position is suspect.
	minHeldKt = 6
)

// receive buffers a fix until any earlier ones should have arrived.
func (a *aircraft) receive(f sample) {
	if a.previous.OK && f.Second <= a.previous.V.Second && !a.restartIfRewound(f) {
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
	if f.Second > a.previous.V.Second-lateAfter {
		return false
	}
	a.lateInARow++
	if a.lateInARow < maxOutliersInARow || f.Second >= a.firstHeard {
		a.detector.Late++
		return false
	}
	a.release(math.MaxInt64)
	a.close()
	*a = aircraft{Aircraft: a.Aircraft, detector: a.detector}
	return true
}

// release processes the buffered fixes up to a time.
func (a *aircraft) release(until int64) {
	n := 0
	for ; n < len(a.reorderBuffer) && a.reorderBuffer[n].Second <= until; n++ {
		a.clean(a.reorderBuffer[n])
	}
	a.reorderBuffer = slices.Delete(a.reorderBuffer, 0, n)
}

func (a *aircraft) clean(f sample) {
	if !a.previous.OK {
		a.firstHeard, a.movedAt, a.previous = f.Second, f.Second, opt.Of(f)
		a.update(f)
		return
	}
	previous := a.previous.V
	if f.AltitudeFt == opt.Of[float32](0) && previous.AltitudeFt.V > nearGroundFt {
		f.AltitudeFt = previous.AltitudeFt // A GPS that has lost its altitude sends 0.
	}
	metres := previous.Distance(f.Point)
	seconds, sinceMoved := f.Second-previous.Second, f.Second-a.movedAt
	endsFreeze := sinceMoved > seconds && a.isCatchingUp(metres, seconds, sinceMoved)
	if endsFreeze {
		seconds = min(sinceMoved, seconds+maxFreeze)
	}
	if isJump(metres, f.HeightAbove(&previous.Fix), seconds) && a.jumpsInARow < maxOutliersInARow {
		a.jumpsInARow++
		return
	}
	a.jumpsInARow = 0
	a.previous.V = f
	f.gap = int32(min(seconds, math.MaxInt32))
	if f.Point == previous.Point {
		a.repeat(f)
		return
	}
	if endsFreeze {
		a.held = nil
		f.speedKt = max(f.speedKt, float32(quantity.MetresPerSecond.To(quantity.Knots, metres/float64(seconds))))
	}
	a.releaseHeld(false)
	a.movedAt = f.Second
	a.update(f)
}

// isJump reports whether no aircraft could have moved so far in the time.
func isJump(metres, feet float64, seconds int64) bool {
	const fastestMPS, steepestFPS, slackM, slackFt = 360, 200, 500, 300
	return metres > slackM+float64(seconds)*fastestMPS || math.Abs(feet) > slackFt+float64(seconds)*steepestFPS
}

// isCatchingUp reports whether the aircraft must have kept moving while its position was repeated.
// Either it is farther than it could have got from rest, or it is about where its speed would take it.
func (a *aircraft) isCatchingUp(metres float64, seconds, sinceMoved int64) bool {
	const slackM, maxAcceleration = 30, 8 // A winch gives about 0.8 g.
	fromRest := slackM + maxAcceleration*float64(seconds*seconds)/2
	atSpeed := quantity.Knots.To(quantity.MetresPerSecond, float64(a.last.V.speedKt)) * float64(sinceMoved)
	return metres > fromRest || (len(a.held) > 0 && metres > max(slackM, atSpeed/2))
}

// repeat handles a fix with the same position as the one before.
func (a *aircraft) repeat(f sample) {
	if a.held == nil && (a.last.V.speedKt < minHeldKt || a.isAtGroundLevel(f)) {
		a.update(f)
		return
	}
	a.held = append(a.held, f)
	if f.Second-a.held[0].Second > maxFreeze {
		a.releaseHeld(true)
	}
}

// releaseHeld passes on the held fixes. If isUnresolved is set, no later fix showed what they were.
func (a *aircraft) releaseHeld(isUnresolved bool) {
	const suddenKt = 12 // Below this, even a paraglider can stop between two fixes.
	held, wasFast := a.held, a.last.V.speedKt >= suddenKt
	a.held = nil
	for _, f := range held {
		f.mayBeFrozen = isUnresolved && wasFast
		a.update(f)
	}
}
