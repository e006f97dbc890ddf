package logbook

import (
	"cmp"
	"math"
	"slices"
	"time"

	"avtool/internal/ogn"
)

// FlightDetector finds the flights in one log. The zero value is ready to use.
type FlightDetector struct {
	Airfields Airfields
	// KeepTraces keeps each flight's fixes, for maps and pictures.
	KeepTraces bool
	// Zone is the time zone of the flights' times. The default is UTC.
	Zone *time.Location
	// Yield receives each flight as it ends, and may retain it.
	Yield func(*Flight) error

	// Untimed and Late count the positions that were skipped because they had
	// no time or arrived too late.
	Untimed, Late int

	isRecording bool           // the fixes come from one recorder, which was on board throughout
	profile     *flightProfile // if set, it replaces that of the aircraft's type
	yielded     int

	timeline   ogn.Timeline
	roster     ogn.Roster[aircraft]
	departures []*departure // recent departures, searched for a glider's tug
	ended      []*Flight
	previous   struct { // the previous position from any aircraft
		of     *aircraft
		second int64
	}
	sweptAt int64
}

// Durations, in seconds.
const (
	// reorderWindow is how long a fix waits for earlier ones that were delayed.
	reorderWindow = 15
	sweepInterval = 20
	// Delayed duplicates are common and harmless, so only fixes older than
	// lateAfter are counted as late.
	lateAfter = 600
)

// maxGPSErrorM is the worst usable accuracy. Beyond it, a GPS is still
// acquiring and reports false motion.
const maxGPSErrorM = 20

// Add processes the next beacon of the log.
func (k *FlightDetector) Add(b *ogn.Beacon) error {
	switch {
	case b.Kind == ogn.Server && b.Timestamp.OK:
		k.sweep(k.timeline.Second(b))
	case !b.IsAircraft(), b.AircraftType.V >= ogn.GroundSupport:
	case !b.Time.OK:
		k.Untimed++
	case b.Measure(ogn.GPSHorizontal).V <= maxGPSErrorM:
		k.addPosition(b)
	}
	return k.yieldEnded()
}

func (k *FlightDetector) addPosition(b *ogn.Beacon) {
	second := k.timeline.Second(b)
	a := k.roster.Lookup(b, second)
	a.detector = k
	a.Update(b)
	a.receive(sampleOf(b, second))
	// Advance the time for all aircraft only when two agree, because one may
	// have a wrong clock.
	if a != k.previous.of && max(second-k.previous.second, k.previous.second-second) < sweepInterval {
		k.sweep(min(second, k.previous.second))
	}
	k.previous.of = a
	k.previous.second = second
}

func sampleOf(b *ogn.Beacon, second int64) sample {
	return sample{
		Fix:        b.Fix(second),
		speedKt:    float32(b.Measure(ogn.Speed).Or(noSpeed)),
		courseDeg:  float32(b.Measure(ogn.Course).V),
		climbFPM:   float32(b.Measure(ogn.Climb).V),
		isMeasured: b.Tocall != "",
	}
}

// sweep applies timeouts to the aircraft that have gone silent.
func (k *FlightDetector) sweep(now int64) {
	if now < k.sweptAt+sweepInterval && now > k.sweptAt-soaringTimeout {
		return
	}
	k.sweptAt = now
	from := len(k.ended)
	k.roster.DeleteFunc(func(a *aircraft) bool { return a.advanceTo(now) })
	slices.SortFunc(k.ended[from:], compareFlights) // DeleteFunc visits the roster in random order.
}

func compareFlights(a, b *Flight) int {
	return cmp.Or(cmp.Compare(a.firstEnd().Second, b.firstEnd().Second),
		cmp.Compare(a.Source, b.Source), cmp.Compare(a.Landing.V.Second, b.Landing.V.Second))
}

func (f *Flight) firstEnd() End { return f.Takeoff.Or(f.Landing.V) }

// Close ends the log, and yields the flights that are still in progress.
func (k *FlightDetector) Close() error {
	for a := range k.roster.All() {
		a.release(math.MaxInt64)
	}
	for a := range k.roster.All() {
		a.close()
	}
	slices.SortStableFunc(k.ended, compareFlights)
	return k.yieldEnded()
}

func (k *FlightDetector) yieldEnded() error {
	ended := k.ended
	k.ended = nil
	k.yielded += len(ended)
	if k.Yield == nil {
		return nil
	}
	for _, flight := range ended {
		if err := k.Yield(flight); err != nil {
			return err
		}
	}
	return nil
}
