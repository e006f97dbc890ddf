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

// mostInARow is how many odd fixes it takes to show that they are not the odd ones.
const mostInARow = 5

// receive holds a fix back until those before it should have come.
func (a *aircraft) receive(f fix) {
	if a.last.OK && f.second <= a.last.V.second && !a.startsAgain(f) {
		return
	}
	a.lateInARow = 0
	at := len(a.waiting)
	for at > 0 && a.waiting[at-1].second >= f.second {
		at--
	}
	if at == len(a.waiting) || a.waiting[at].second != f.second {
		a.waiting = slices.Insert(a.waiting, at, f)
	}
	a.release(a.waiting[len(a.waiting)-1].second - reorderWithin)
}

// startsAgain takes a fix that comes after later ones. It reports whether the log has gone
// back to before the aircraft was first heard, as when files are given in the wrong order.
func (a *aircraft) startsAgain(f fix) bool {
	if f.second > a.last.V.second-lateAfter {
		return false
	}
	a.lateInARow++
	if a.lateInARow < mostInARow || f.second >= a.firstHeard {
		a.keeper.Late++
		return false
	}
	a.release(math.MaxInt64)
	a.fallSilent()
	a.endFlight()
	*a = aircraft{Aircraft: a.Aircraft, keeper: a.keeper}
	return true
}

// release follows the waiting fixes up to a time.
func (a *aircraft) release(until int64) {
	n := 0
	for ; n < len(a.waiting) && a.waiting[n].second <= until; n++ {
		a.weed(a.waiting[n])
	}
	a.waiting = slices.Delete(a.waiting, 0, n)
}

// weed drops a fix that leaps, and gives a speed to one that has none.
func (a *aircraft) weed(f fix) {
	const fastestKt, steepestFPS, slackM, slackFt = 700, 200, 500, 300
	if !a.last.OK {
		a.firstHeard = f.second
		a.follow(f)
		return
	}
	last := &a.last.V
	if f.altitudeFt == opt.Of[float32](0) && last.altitudeFt.V > nearGroundFt {
		f.altitudeFt = last.altitudeFt // A GPS that has lost its height sends 0.
	}
	seconds := float64(f.second - last.second)
	metres := last.Distance(f.Point)
	leaps := metres > slackM+seconds*quantity.Knots.To(quantity.MetresPerSecond, fastestKt) ||
		math.Abs(f.above(last)) > slackFt+seconds*steepestFPS
	if leaps && a.leapsInARow < mostInARow {
		a.leapsInARow++
		return
	}
	a.leapsInARow = 0
	if f.speedKt == noSpeed && seconds <= longestStep {
		const wanderM = 10 // of a standing GPS
		f.speedKt = float32(
			quantity.MetresPerSecond.To(quantity.Knots, max(0, metres-wanderM)/seconds))
	}
	a.follow(f)
}

// lookBack keeps a fix that is between one and two spans old.
type lookBack struct{ older, newer fix }

func (l *lookBack) add(f fix, span int64) {
	switch {
	case l.newer.second == 0:
		l.older = f
		l.newer = f
	case f.second-l.newer.second >= span:
		l.older = l.newer
		l.newer = f
	}
}
