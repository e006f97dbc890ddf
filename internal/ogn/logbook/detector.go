package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/ogn"
)

// FlightDetector keeps the logbook of one log.
type FlightDetector struct {
	Airfields Airfields
	// KeepTraces is for maps and pictures.
	KeepTraces bool
	// Yield takes each flight as it ends, and may keep it.
	Yield func(*Flight) error

	// Untimed and Late count the positions that had no time, or came too late to be used.
	Untimed, Late int

	timeline   ogn.Timeline
	roster     ogn.Roster[aircraft]
	departures []*departure // the recent ones, among which a glider finds its tug
	ended      []*Flight
	previous   struct { // the position before this one, of any aircraft
		of     *aircraft
		second int64
	}
	sweptAt int64
}

// The times of a Keeper, in seconds.
const (
	// reorderWindow is how long a fix waits for earlier ones that are still on their way.
	reorderWindow = 15
	sweepInterval = 20
	// Copies come late by the thousand, and are no loss unless they are older than lateAfter.
	lateAfter = 600
)

// maxGPSErrorM is the accuracy beyond which a GPS is still settling, and invents motion.
const maxGPSErrorM = 20

// Add takes the next line of the log.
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
	f := sample{
		Fix:       b.Fix(second),
		speedKt:   float32(b.Measure(ogn.Speed).Or(noSpeed)),
		courseDeg: float32(b.Measure(ogn.Course).V),
		climbFPM:  float32(b.Measure(ogn.Climb).V),
	}
	f.hasGPSCourse = b.Tocall != ""

	a.receive(f)
	// Time has passed for all only if two aircraft agree, since one may have a wrong clock.
	if a != k.previous.of && max(second-k.previous.second, k.previous.second-second) < sweepInterval {
		k.sweep(min(second, k.previous.second))
	}
	k.previous.of = a
	k.previous.second = second
}

// sweep lets time pass for the aircraft that have fallen silent.
func (k *FlightDetector) sweep(now int64) {
	if now < k.sweptAt+sweepInterval && now > k.sweptAt-soaringTimeout {
		return
	}
	k.sweptAt = now
	from := len(k.ended)
	k.roster.DeleteFunc(func(a *aircraft) bool { return a.advanceTo(now) })
	slices.SortFunc(k.ended[from:], compareFlights) // The roster has no order.
}

func compareFlights(a, b *Flight) int {
	return cmp.Or(cmp.Compare(a.firstEnd().Second, b.firstEnd().Second),
		cmp.Compare(a.Source, b.Source), cmp.Compare(a.Landing.V.Second, b.Landing.V.Second))
}

func (f *Flight) firstEnd() End { return f.Takeoff.Or(f.Landing.V) }

// Close ends the log, and passes on the flights that are still going on.
func (k *FlightDetector) Close() error {
	for a := range k.roster.All() {
		a.release(math.MaxInt64)
	}
	for a := range k.roster.All() {
		a.handleSignalLoss()
		a.endFlight()
	}
	slices.SortStableFunc(k.ended, compareFlights)
	return k.yieldEnded()
}

func (k *FlightDetector) yieldEnded() error {
	ended := k.ended
	k.ended = nil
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
