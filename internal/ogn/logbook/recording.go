package logbook

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Recording finds the flights in one recorder's file. If the fixes give no aircraft type,
// it holds them until their own speeds show how the aircraft moves.
type Recording struct {
	// Detector must not be used for anything else.
	Detector FlightDetector
	// MayHaveEngine is false for a format that only gliders' recorders write.
	MayHaveEngine bool
	// IsLive makes it decide after a few minutes of motion, and not at the end.
	IsLive bool

	held   []ogn.Beacon
	motion motionSummary
}

// Add processes the next fix.
func (r *Recording) Add(b *ogn.Beacon) error {
	const enoughLegs = 24
	r.Detector.isRecording = true
	r.motion.add(sampleOf(b, r.Detector.timeline.Second(b)))
	if b.AircraftType.OK || r.Detector.profile != nil {
		return r.Detector.Add(b)
	}
	r.held = append(r.held, *b)
	if r.IsLive && len(r.motion.legs) >= enoughLegs {
		return r.decide()
	}
	return nil
}

func (r *Recording) decide() error {
	held := r.held
	if held == nil {
		return nil
	}
	r.held = nil
	r.Detector.profile = r.motion.profile(r.MayHaveEngine)
	for i := range held {
		if err := r.Detector.Add(&held[i]); err != nil {
			return err
		}
	}
	return nil
}

// Close ends the file, and yields the remaining flights.
func (r *Recording) Close() error {
	if err := r.decide(); err != nil {
		return err
	}
	return r.Detector.Close()
}

// Inferred names the kind of aircraft that the speeds showed, or returns "" for a glider or a given type.
func (r *Recording) Inferred() string {
	if r.Detector.profile == nil || r.Detector.profile == &gliding {
		return ""
	}
	return r.Detector.profile.name
}

// ExplainNoFlight returns why the file has no flight. It returns nil if it has one, or has no fixes.
func (r *Recording) ExplainNoFlight() error {
	m := &r.motion
	switch {
	case r.Detector.yielded > 0 || !m.from.OK:
		return nil
	case len(m.legs) == 0:
		return errors.New("no flight, because the recorder never moved faster than on foot")
	case !m.hasAltitude:
		return errors.New("no flight, because the fixes have no altitude")
	case m.highFt-m.lowFt < airborneFt:
		return fmt.Errorf("no flight, because the altitude varies by only %.0f ft", m.highFt-m.lowFt)
	case !m.hasRested:
		return errors.New("no flight, because the recording starts and ends in the air, away from any known ground")
	}
	return errors.New("no flight, because nothing in it looks like a take-off or a landing; try --aircraft-type")
}

// motionSummary divides a recording into legs of about ten seconds.
type motionSummary struct {
	from                   opt.Value[sample]
	legs                   []leg // only those faster than on foot
	lowFt, highFt          float32
	hasAltitude, hasRested bool
}

type leg struct{ knots, fpm float64 }

func (m *motionSummary) add(f sample) {
	const legSeconds, walkingKt = 10, 6
	if altitude := f.AltitudeFt; altitude.OK && !m.hasAltitude {
		m.lowFt, m.highFt, m.hasAltitude = altitude.V, altitude.V, true
	} else if altitude.OK {
		m.lowFt, m.highFt = min(m.lowFt, altitude.V), max(m.highFt, altitude.V)
	}
	seconds := float64(f.Second - m.from.V.Second)
	if m.from.OK && seconds >= 0 && seconds < legSeconds {
		return
	}
	if m.from.OK && seconds > 0 {
		knots := quantity.MetresPerSecond.To(quantity.Knots, m.from.V.Distance(f.Point)/seconds)
		if knots >= walkingKt {
			m.legs = append(m.legs, leg{knots: knots, fpm: math.Abs(60 * f.HeightAbove(&m.from.V.Fix) / seconds)})
		}
		m.hasRested = m.hasRested || knots < walkingKt
	}
	m.from = opt.Of(f)
}

// profile infers the kind of aircraft. Speeds are taken from the legs that climb or
// descend, which leaves out most taxiing and driving.
func (m *motionSummary) profile(mayHaveEngine bool) *flightProfile {
	const slopingFPM, cruiseKt = 120, 60
	var speeds []float64
	cruising := 0
	for _, l := range m.legs {
		if l.fpm >= slopingFPM {
			speeds = append(speeds, l.knots)
		} else if l.knots >= cruiseKt {
			cruising++
		}
	}
	if speeds == nil {
		return &gliding
	}
	slices.Sort(speeds)
	median, fast := speeds[len(speeds)/2], speeds[len(speeds)*9/10]
	switch {
	case median < 26 && fast < 45:
		return &paragliding
	case median < 35 && fast < 50:
		return &hangGliding
	case mayHaveEngine && 4*cruising >= len(m.legs): // A glider seldom holds its height for long.
		return &powered
	}
	return &gliding
}
