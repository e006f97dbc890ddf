package gateway

import (
	"time"

	"avtool/internal/opt"
)

// Clock is the system's time.
type Clock interface {
	// Now returns the wall-clock time in the local zone. It may step.
	Now() time.Time
	// Elapsed reads a monotonic clock, which never steps.
	Elapsed() time.Duration
	After(d time.Duration) <-chan time.Time
}

// Timing describes how a gateway's input relates to the system clock.
type Timing struct {
	// Live, if set, overrides the choice between live input and a replay.
	Live opt.Value[bool]
	// IsStream is set if the input is a pipe, a terminal or a device.
	IsStream bool
	// Start is the time at which a recording began. The default is now.
	Start opt.Value[time.Time]
}

// timeSource is where a gateway gets its time. The first input decides.
type timeSource uint8

const (
	undecided timeSource = iota
	systemClock
	timestamps
	samples
)

const (
	// liveAfter is how long a stream must have kept to the clock to count as live.
	liveAfter = time.Second
	// maxCredit limits how long a burst of input can leave a stream live.
	maxCredit = 3 * time.Second
	// presentWithin is how close to the system clock a timestamp of the present is.
	presentWithin = time.Minute
	// maxDrift is how far a live gateway's time may be from the system clock. It
	// is well above the latency of any sound card.
	maxDrift = 10 * time.Second
)

// timeline gives the time of each input, and decides whether it is live.
type timeline struct {
	Timing
	clock  Clock
	source timeSource
	// followsSystem is set if the input's time is meant to be the system's.
	followsSystem bool
	isLocal       bool // the timestamps are in the local zone

	anchor    time.Time     // the time of the latest input
	handledAt time.Duration // when that input was handled, by the monotonic clock
	quiet     time.Duration // how long there has been no input since
	// credit rises while the input keeps to the clock, and falls when it runs at
	// over twice that speed.
	credit time.Duration
}

// isLive is the one choice between live input and a replay. A live gateway runs on
// by the clock when its input is quiet. A replay has only its input's time.
func (t *timeline) isLive() bool {
	switch {
	case t.Live.OK:
		return t.Live.V
	case t.source == undecided, t.source == systemClock:
		return true
	}
	return t.IsStream && t.credit+t.quiet >= liveAfter
}

// untilLive returns how much longer the input must be quiet to count as live. It
// reports false if it never will.
func (t *timeline) untilLive() (time.Duration, bool) {
	return liveAfter - t.credit - t.quiet, t.IsStream && !t.Live.OK
}

// wall returns the system's time, without Go's monotonic reading.
func (t *timeline) wall() time.Time { return t.clock.Now().Round(0) }

// now returns the current time of a live gateway.
func (t *timeline) now() time.Time { return t.anchor.Add(t.quiet) }

func (t *timeline) start(source timeSource, at time.Time, followsSystem bool) {
	t.source = source
	t.followsSystem = followsSystem
	t.anchor = at
	t.handledAt = t.clock.Elapsed()
	t.quiet = 0
}

// waitUntil records that no input came before a reading of the monotonic clock.
func (t *timeline) waitUntil(elapsed time.Duration) { t.quiet = max(0, elapsed-t.handledAt) }

// moveTo records an input that has its own time.
func (t *timeline) moveTo(at time.Time) {
	t.credit = max(0, min(maxCredit, t.credit+t.quiet-at.Sub(t.anchor)/2))
	t.anchor = at
	t.quiet = 0
}

// markHandled restarts the count of quiet time. The time spent on an input is not
// counted, because a slow reader of the output must not change a replay.
func (t *timeline) markHandled() {
	if t.source == timestamps || t.source == samples {
		t.handledAt = t.clock.Elapsed()
	}
}

// followSystemClock corrects for a step of the system clock, or for a sound card's
// drift. It returns the correction.
func (t *timeline) followSystemClock() time.Duration {
	if !t.followsSystem || !t.isLive() {
		return 0
	}
	drift := t.wall().Sub(t.now())
	if drift.Abs() <= maxDrift {
		return 0
	}
	t.anchor = t.anchor.Add(drift)
	return drift
}

// detectZone reports whether a stream's first timestamp is the present, in UTC or in
// the local zone. multimon-ng writes local time and does not name the zone.
func (t *timeline) detectZone(stamp time.Time) (isPresent bool) {
	isNow := func(at time.Time) bool { return t.IsStream && t.wall().Sub(at).Abs() <= presentWithin }
	t.isLocal = !isNow(stamp) && isNow(t.asLocal(stamp))
	return t.isLocal || isNow(stamp)
}

// asLocal reinterprets a time that was parsed as UTC. It uses the zone's current
// offset, which is unambiguous even in the hour when summer time ends.
func (t *timeline) asLocal(stamp time.Time) time.Time {
	_, offset := t.clock.Now().Zone()
	return stamp.Add(-time.Duration(offset) * time.Second)
}

func (t *timeline) timeOf(stamp time.Time) time.Time {
	if t.isLocal {
		return t.asLocal(stamp)
	}
	return stamp
}
