package logbook

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/ogn"
	"avtool/internal/opt"
)

// Keeper keeps the logbook of one log.
type Keeper struct {
	Fields Airfields
	// KeepsTraces is for maps and pictures.
	KeepsTraces bool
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
	// reorderWithin is how long a fix waits for earlier ones that are still on their way.
	reorderWithin = 15
	sweepEvery    = 20
	// Copies come late by the thousand, and are no loss unless they are older than lateAfter.
	lateAfter = 600
)

// poorestGPSM is the accuracy beyond which a GPS is still settling, and invents motion.
const poorestGPSM = 20

// Add takes the next line of the log.
func (k *Keeper) Add(b *ogn.Beacon) error {
	switch {
	case b.Kind == ogn.Server && b.Timestamp.OK:
		k.sweep(k.timeline.Second(b))
	case !b.IsAircraft(), b.AircraftType.V >= ogn.GroundSupport:
	case !b.Time.OK:
		k.Untimed++
	case b.Measures[ogn.GPSHorizontal].V <= poorestGPSM:
		k.addPosition(b)
	}
	return k.yieldEnded()
}

func (k *Keeper) addPosition(b *ogn.Beacon) {
	second := k.timeline.Second(b)
	a := k.roster.Of(b, second)
	a.keeper = k
	a.Learn(b)
	altitude := b.Measures[ogn.Altitude]
	f := fix{
		second:     second,
		altitudeFt: opt.If(float32(altitude.V), altitude.OK),
		speedKt:    float32(b.Measures[ogn.Speed].Or(noSpeed)),
		courseDeg:  float32(b.Measures[ogn.Course].V),
		climbFPM:   float32(b.Measures[ogn.Climb].V),
	}
	f.isCourseStated = b.Tocall != ""
	f.Point, _ = b.Position.Point()
	a.receive(f)
	// Time has passed for all only if two aircraft agree, since one may have a wrong clock.
	if a != k.previous.of && max(second-k.previous.second, k.previous.second-second) < sweepEvery {
		k.sweep(min(second, k.previous.second))
	}
	k.previous.of = a
	k.previous.second = second
}

// sweep lets time pass for the aircraft that have fallen silent.
func (k *Keeper) sweep(now int64) {
	if now < k.sweptAt+sweepEvery && now > k.sweptAt-soaringAway {
		return
	}
	k.sweptAt = now
	from := len(k.ended)
	k.roster.Forget(func(a *aircraft) bool { return a.waitUntil(now) })
	slices.SortFunc(k.ended[from:], compareFlights) // The roster has no order.
}

func compareFlights(a, b *Flight) int {
	return cmp.Or(cmp.Compare(a.firstEnd().second, b.firstEnd().second),
		cmp.Compare(a.Source, b.Source), cmp.Compare(a.Landing.V.second, b.Landing.V.second))
}

func (f *Flight) firstEnd() End { return f.Takeoff.Or(f.Landing.V) }

// Close ends the log, and passes on the flights that are still going on.
func (k *Keeper) Close() error {
	for a := range k.roster.All() {
		a.release(math.MaxInt64)
	}
	for a := range k.roster.All() {
		a.fallSilent()
		a.endFlight()
	}
	slices.SortStableFunc(k.ended, compareFlights)
	return k.yieldEnded()
}

func (k *Keeper) yieldEnded() error {
	ended := k.ended
	k.ended = nil
	for _, flight := range ended {
		if err := k.Yield(flight); err != nil {
			return err
		}
	}
	return nil
}
