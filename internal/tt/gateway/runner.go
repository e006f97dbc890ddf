package gateway

import (
	"cmp"
	"context"
	"sync"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/tt"
)

const (
	// firstInputTimeout is how long a gateway waits for input before it starts
	// to send beacons by the system clock.
	firstInputTimeout = 3 * time.Second
	// batchWindow is how close together lines must arrive to be given the same
	// time.
	batchWindow = 20 * time.Millisecond
	// maxReplayGap bounds the number of beacons that a mistyped year in a
	// replay can cause.
	maxReplayGap = 366 * 24 * time.Hour
)

// Runner feeds keys and time to an Engine. It implements capture.Listener. If the
// input is a stream, RunClock must run concurrently with the reading.
type Runner struct {
	station      *Station
	log          *diag.Log
	inputArrived chan struct{} // wakes RunClock

	mu       sync.Mutex
	engine   *Engine
	time     timeline
	location diag.Location // of the keys being handled
	err      error         // the first error from the station
	started  bool
	inBatch  bool // lines have arrived since the last tick
	hasEnded bool

	lastStamp   time.Time
	firstSample opt.Value[time.Time] // of the current input
}

// NewRunner returns a runner for a station. Open the station before any input.
func NewRunner(station *Station, timing Timing) *Runner {
	r := &Runner{
		station:      station,
		log:          station.Log,
		inputArrived: make(chan struct{}, 1),
		time:         timeline{Timing: timing, clock: station.Clock},
	}
	r.engine = New(station.Site, r.emit, func(warning error) { r.log.Warn(r.location, warning) })
	station.engine = r.engine
	station.isStream = timing.IsStream
	return r
}

func (r *Runner) emit(e Event) {
	if r.err == nil {
		r.err = r.station.emit(&e, r.time.isLive())
	}
}

// handleInput runs one input step under the lock, and wakes RunClock.
func (r *Runner) handleInput(step func()) error {
	arrived := r.time.clock.Elapsed()
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.time.source != systemClock || !r.inBatch {
		r.catchUp(arrived)
	}
	r.inBatch = true
	step()
	r.time.markHandled()
	select {
	case r.inputArrived <- struct{}{}:
	default:
	}
	return cmp.Or(r.err, r.log.Err())
}

// catchUp brings the timeline to a reading of the monotonic clock.
func (r *Runner) catchUp(elapsed time.Duration) {
	r.time.waitUntil(elapsed)
	if step := r.time.followSystemClock(); step != 0 {
		r.station.shift(step)
		r.firstSample.V = r.firstSample.V.Add(step)
		r.lastStamp = r.lastStamp.Add(step)
		r.log.Info("the input's time differed from the system clock, so it was corrected by " + step.Round(time.Second).String())
	}
}

// start sets the source of time. If the beacons have already begun by the system
// clock, the engine is restarted only for a source that has another time.
func (r *Runner) start(source timeSource, at time.Time, followsSystem bool) {
	if r.started && followsSystem {
		r.engine.Advance(at)
	} else {
		r.engine.Start(at)
	}
	r.time.start(source, at, followsSystem)
	r.started = true
}

// NextInput starts another input, whose samples continue from the current time.
func (r *Runner) NextInput() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.firstSample = opt.Value[time.Time]{}
}

// Line implements capture.Listener.
func (r *Runner) Line(line tt.Line, inputErr error, location diag.Location) error {
	if line.Keys == "" && line.Time.IsZero() && inputErr == nil {
		return nil
	}
	return r.handleInput(func() {
		if r.time.source == undecided {
			r.startWithLine(line.Time)
		}
		// Any keys that time out during Advance belong to the previous line.
		r.engine.Advance(r.timeOfLine(line.Time, location))
		r.location = location
		if inputErr != nil {
			r.engine.Reject(inputErr)
		} else {
			r.engine.Line(line)
		}
	})
}

func (r *Runner) startWithLine(stamp time.Time) {
	t := &r.time
	switch {
	case t.Live.Or(stamp.IsZero()):
		r.start(systemClock, t.wall(), true)
	case stamp.IsZero():
		r.start(timestamps, t.Start.Or(t.wall()), false)
	default:
		isPresent := t.detectZone(stamp)
		r.start(timestamps, t.timeOf(stamp), isPresent)
	}
}

// timeOfLine returns the time at which a line is handled.
func (r *Runner) timeOfLine(stamp time.Time, location diag.Location) time.Time {
	t := &r.time
	if t.source == systemClock {
		if !stamp.IsZero() && !t.Live.OK {
			r.log.Warnf(location, "time", "ignored, because the first line had no timestamp and the gateway is running live")
		}
		return t.now()
	}
	at := r.engine.Now()
	if !stamp.IsZero() {
		at = later(at, r.checkStamp(t.timeOf(stamp), location))
	} else if t.isLive() {
		at = later(at, t.now())
	}
	t.moveTo(at)
	return at
}

// checkStamp reports a timestamp that goes back or leaps ahead, and returns it.
func (r *Runner) checkStamp(stamp time.Time, location diag.Location) time.Time {
	switch {
	case stamp.Before(r.lastStamp):
		r.log.Warnf(location, "time", "earlier than the previous line, so the previous line's time is used")
	case stamp.Sub(r.engine.Now()) > maxReplayGap:
		r.log.Warnf(location, "time", "more than a year after the previous line, so the gateway restarts at this time")
		r.engine.Drain()
		r.engine.Start(stamp)
	}
	r.lastStamp = later(r.lastStamp, stamp)
	return stamp
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// Key implements capture.Listener.
func (r *Runner) Key(key dtmf.Key, location diag.Location) error {
	return r.handleInput(func() {
		// The previous timeout is measured to this key's start, and the next
		// one from its end.
		r.advanceToSample(key.Start)
		r.location = location
		r.engine.KeyDown(key.Key, r.firstSample.V.Add(key.End()))
	})
}

// Rejected implements capture.Listener.
func (r *Runner) Rejected(cause error, _ diag.Location) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.engine.MarkDamaged(cause)
	return nil
}

// QuietUntil implements capture.Listener.
func (r *Runner) QuietUntil(offset time.Duration) error {
	return r.handleInput(func() { r.advanceToSample(offset) })
}

func (r *Runner) advanceToSample(offset time.Duration) {
	t := &r.time
	if t.source == undecided {
		r.start(samples, t.Start.Or(t.wall()), t.IsStream && !t.Start.OK)
	}
	if !r.firstSample.OK {
		r.firstSample = opt.Of(r.engine.Now())
	}
	at := r.firstSample.V.Add(offset)
	if t.source != systemClock {
		t.moveTo(at)
	}
	r.engine.Advance(at)
}

// RunClock performs scheduled actions while the gateway waits for input, and
// flushes the events shortly after each input. It returns when ctx is done or
// the output fails.
func (r *Runner) RunClock(ctx context.Context) error {
	clock := r.time.clock
	alarm := clock.After(firstInputTimeout)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-alarm:
		case <-r.inputArrived:
			<-clock.After(batchWindow)
		}
		var err error
		if alarm, err = r.tick(); err != nil {
			return err
		}
	}
}

// tick performs what is due by the clock, and returns a timer for the next action.
func (r *Runner) tick() (alarm <-chan time.Time, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	t := &r.time
	r.inBatch = false
	if !r.started && t.isLive() {
		r.start(undecided, t.wall(), true)
	}
	r.catchUp(t.clock.Elapsed())
	switch wait, mayGoLive := t.untilLive(); {
	case t.source == samples && !r.hasEnded: // The reader fills a stall with silence.
	case t.isLive():
		r.engine.Advance(t.now())
		r.engine.Flush()
		if due, ok := r.engine.Next(); ok {
			alarm = t.clock.After(due.Sub(t.now()))
		}
	case mayGoLive:
		alarm = t.clock.After(wait)
	}
	return alarm, r.flush()
}

func (r *Runner) flush() error {
	if r.err == nil {
		r.err = r.station.flush(r.time.isLive())
	}
	return r.err
}

// End runs a replay through its last repeat. A live gateway sends only the
// packets that have never been sent. RunClock must have returned.
func (r *Runner) End(ctx context.Context) error {
	r.hasEnded = true
	switch {
	case r.time.source == undecided:
	case !r.time.isLive():
		r.engine.Drain()
	default:
		if err := r.finishLive(ctx); err != nil {
			return err
		}
		r.engine.SignOff()
	}
	return r.flush()
}

func (r *Runner) finishLive(ctx context.Context) error {
	for {
		alarm, err := r.tick()
		if err != nil || alarm == nil || !r.engine.Busy() {
			return err
		}
		select {
		case <-alarm:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
