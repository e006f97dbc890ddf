package logbook

import (
	"math"
	"slices"

	"avtool/internal/quantity"
)

// window is the second stage of detection. It measures an aircraft's motion over its recent fixes,
// because one fix is too noisy to tell the ground from the air.
type window struct {
	fixes []sample // the oldest is the last that is at least windowSeconds old
	// peaks are the greatest altitudes of the current and the previous peakSeconds.
	peaks     [2]float32
	peakSince int64
}

// Times, in seconds.
const (
	windowSeconds = 12
	speedSeconds  = 4 // Over less time, the rounding of a position distorts its speed.
	peakSeconds   = 90
)

func (w *window) add(f sample) {
	if len(w.fixes) == 0 {
		w.peaks = [2]float32{f.AltitudeFt.V, f.AltitudeFt.V}
	}
	if f.Second-w.peakSince >= peakSeconds {
		w.peaks, w.peakSince = [2]float32{f.AltitudeFt.V, w.peaks[0]}, f.Second
	}
	w.peaks[0] = max(w.peaks[0], f.AltitudeFt.V)
	w.fixes = append(w.fixes, f)
	old := 0
	for old+1 < len(w.fixes) && f.Second-w.fixes[old+1].Second >= windowSeconds {
		old++
	}
	w.fixes = slices.Delete(w.fixes, 0, old)
}

// before returns the latest fix that is at least some seconds before f, or else the oldest.
func (w *window) before(f *sample, seconds int64) *sample {
	at := len(w.fixes) - 1
	for at > 0 && f.Second-w.fixes[at].Second < seconds {
		at--
	}
	return &w.fixes[at]
}

// speedKt derives the ground speed of a fix that has not been added yet.
func (w *window) speedKt(f *sample) float32 {
	wanderM := 2.0 // the drift of a stationary GPS
	if f.isMeasured {
		wanderM = 10 // The sender gave no speed, which usually means that it is parked.
	}
	from := w.before(f, speedSeconds)
	seconds := f.Second - from.Second
	if seconds > maxStep {
		return f.speedKt
	}
	return float32(quantity.MetresPerSecond.To(quantity.Knots, max(0, from.Distance(f.Point)-wanderM)/float64(seconds)))
}

// climb returns the change of altitude over the window, in feet, and the window's length.
func (w *window) climb() (feet, seconds float64) {
	first, last := &w.fixes[0], &w.fixes[len(w.fixes)-1]
	return last.HeightAbove(&first.Fix), float64(last.Second - first.Second)
}

func (w *window) climbFPM() float64 {
	feet, seconds := w.climb()
	return 60 * feet / max(1, seconds)
}

// isLevel reports whether the altitude has changed no faster than on foot.
func (w *window) isLevel() bool {
	const noiseFt, walkingFPS = 8, 1.5
	feet, seconds := w.climb()
	return math.Abs(feet) <= noiseFt+walkingFPS*seconds
}

// hasDescended reports whether the latest fix is some feet below the last few minutes' highest.
// Without altitudes it cannot tell, and returns true.
func (w *window) hasDescended(feet float32) bool {
	altitude := w.fixes[len(w.fixes)-1].AltitudeFt
	return !altitude.OK || max(w.peaks[0], w.peaks[1])-altitude.V >= feet
}
