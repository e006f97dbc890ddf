package logbook

import (
	"math"

	"avtool/internal/opt"
)

// This file estimates the ends that were not observed. A receiver often cannot hear the
// lowest few hundred feet, and a recorder may start at launch or stop at touchdown.

// Heights, in feet.
const (
	// An end is estimated only if the aircraft was heard this low.
	maxUnheardClimbFt   = 1000
	maxUnheardDescentFt = 500
	// assumedUnheardFt is how far below its lowest fix unknown ground is taken to be.
	assumedUnheardFt = 100
)

// minRateFPM keeps an estimate bounded when the aircraft was nearly level.
const minRateFPM = 300

// groundRun is the time from the start of the roll to lift-off, or from touchdown to slowing, in seconds.
const groundRun = 5

func secondsToCover(feet, fpm float64) int64 {
	return groundRun + int64(60*math.Abs(feet)/max(minRateFPM, math.Abs(fpm)))
}

// secondsSinceTakeoff extrapolates a climb back from its first fix, which is some feet above the ground.
func secondsSinceTakeoff(climb []sample, feet float64) int64 {
	to := &climb[0]
	for i := 1; i < len(climb) && to.Second-climb[0].Second < windowSeconds; i++ {
		to = &climb[i]
	}
	return secondsToCover(feet, 60*to.HeightAbove(&climb[0].Fix)/float64(max(1, to.Second-climb[0].Second)))
}

// judgeDeparture forgets the start of a flight that was joined in the air, unless it looks like a launch.
func (a *aircraft) judgeDeparture() {
	d := a.departure
	d.isJudged = true
	if isFootLaunch := a.detector.isRecording && a.profile().hovers; isFootLaunch || d.isClimbOut() {
		a.detector.register(d)
	} else {
		a.departure = nil
	}
}

// estimateTakeoff gives a take-off to a flight that was first heard as it climbed out. That
// needs more evidence than the climb alone: known ground below, a winch's steepness, or a
// return to the same place.
func (a *aircraft) estimateTakeoff() {
	d, landing := a.departure, &a.flight.Landing
	first := d.fixes[0]
	end := End{sample: first, IsEstimated: true, Airfield: a.airfieldAt(first), groundFt: d.groundFt}
	end.courseDeg = courseOfRoll(d.fixes)
	if a.detector.isRecording && a.profile().hovers {
		end.Airfield, end.groundFt = a.endAt(first).Airfield, first.Altitude()
		a.flight.Takeoff = opt.Of(end)
		return
	}
	hasReturned := landing.OK && landing.V.Distance(first.Point) <= atHomeM
	if hasReturned && landing.V.groundFt.OK {
		end.groundFt = landing.V.groundFt
	}
	height := first.Altitude().V - end.groundFt.Or(first.Altitude().V-assumedUnheardFt)
	isSupported := end.groundFt.OK || hasReturned || a.detector.isRecording || d.isWinched()
	if !isSupported || height > maxUnheardClimbFt || height < -nearGroundFt {
		return
	}
	end.IsEstimated = height > touchFt // Otherwise it was heard on its roll.
	if end.IsEstimated {
		end.Second -= secondsSinceTakeoff(d.fixes, height)
	}
	a.flight.Takeoff = opt.Of(end)
}

// estimateLanding gives a landing to a flight that was last heard on its way down.
func (a *aircraft) estimateLanding() {
	last, profile := a.last.V, a.profile()
	end := End{sample: last, IsEstimated: true, Airfield: a.airfieldAt(last)}
	height, groundFt, isOnApproach := a.approach()
	hasSlowed := profile.hovers || last.speedKt < 1.5*profile.flyingKt
	switch {
	case isOnApproach:
		end.groundFt = groundFt
		end.Second += secondsToCover(max(0, height), a.window.climbFPM())
	case a.detector.isRecording && hasSlowed && last.AltitudeFt.OK && a.window.hasDescended(steadyFt):
		end.Airfield = a.endAt(last).Airfield
	default:
		return
	}
	a.flight.Landing = opt.Of(end)
}

// approach reports whether the last fix is low over a place to land, and on its way down. The ground's
// altitude is absent if it is only assumed, from where the aircraft was first heard climbing out.
func (a *aircraft) approach() (height float64, groundFt opt.Value[float64], ok bool) {
	const descendingFPM = -100
	last := a.last.V
	if a.profile().hovers || !last.AltitudeFt.OK || !a.window.hasDescended(2*steadyFt) {
		return 0, groundFt, false
	}
	groundFt.V, groundFt.OK = a.groundBelow(last)
	height = last.Altitude().V - groundFt.V
	if !groundFt.OK {
		d := a.departure
		if d == nil || !d.isJudged || d.fixes[0].Distance(last.Point) > fieldRadiusM {
			return 0, groundFt, false
		}
		rise := last.HeightAbove(&d.fixes[0].Fix)
		if rise < -maxUnheardDescentFt {
			return 0, groundFt, false
		}
		height = assumedUnheardFt + max(0, rise)
	}
	isDescending := a.window.climbFPM() < descendingFPM || height <= steadyFt
	return height, groundFt, isDescending && height <= maxUnheardDescentFt && height >= -nearGroundFt
}
