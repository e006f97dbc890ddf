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
	"avtool/internal/tt/capture"
	"avtool/internal/tt/site"
)

// Output receives a gateway's events. A Runner never calls it concurrently.
type Output interface {
	Emit(*Event) error
	// Flush writes out the events so far, and saves the engine's state.
	Flush(*Engine) error
}

// timeSource is where a gateway gets its time. The first input decides.
type timeSource uint8

const (
	undecided timeSource = iota
	systemClock
	inputClock // the input's timestamps or sample count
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

// Runner feeds keys and time to an Engine. It implements capture.Listener. With
// live input, RunClock must run concurrently with the reading.
type Runner struct {
	// AudioStart is the time of the first sample. The default is the current
	// time.
	AudioStart opt.Value[time.Time]
	// OnAir is set if the packets go to a transmitter.
	OnAir bool

	clock        capture.Clock
	output       Output
	log          *diag.Log
	inputArrived chan struct{} // wakes RunClock

	mu          sync.Mutex
	engine      *Engine
	location    diag.Location // of the keys being handled
	err         error         // the first error from the output
	source      timeSource
	started     bool
	batchTime   opt.Value[time.Time] // when the current batch of lines arrived
	firstSample opt.Value[time.Time] // of the current input
	audioBegan  time.Time            // by the system clock
}

// NewRunner returns a runner that has not started.
func NewRunner(s *site.Site, clock capture.Clock, output Output, log *diag.Log) *Runner {
	r := &Runner{clock: clock, output: output, log: log, inputArrived: make(chan struct{}, 1)}
	r.engine = New(s, r.emit, func(warning error) { log.Warn(r.location, warning) })
	return r
}

// Engine returns the engine, so that its state can be restored before any
// input.
func (r *Runner) Engine() *Engine { return r.engine }

func (r *Runner) emit(e Event) {
	if r.err == nil {
		r.err = r.output.Emit(&e)
	}
}

// handleInput runs one input step under the lock, and wakes RunClock.
func (r *Runner) handleInput(step func()) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	step()
	select {
	case r.inputArrived <- struct{}{}:
	default:
	}
	return cmp.Or(r.err, r.log.Err())
}

func (r *Runner) decide(source timeSource, now time.Time) {
	if r.source != undecided {
		return
	}
	if !r.started || source == inputClock {
		r.engine.Start(now)
	}
	r.source = source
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
		// Any keys that time out during Advance belong to the previous line.
		before := r.location
		r.location = location
		now := r.timeOf(line)
		r.location = before
		r.engine.Advance(now)
		r.location = location
		if inputErr != nil {
			r.engine.Reject(inputErr)
		} else {
			r.engine.Line(line)
		}
	})
}

// timeOf returns the time at which a line is handled.
func (r *Runner) timeOf(line tt.Line) time.Time {
	if !r.batchTime.OK {
		r.batchTime = opt.Of(r.clock.Now())
	}
	if line.Time.IsZero() {
		r.decide(systemClock, r.batchTime.V)
	} else {
		r.decide(inputClock, line.Time)
	}
	present := r.engine.Now()
	switch {
	case r.source == systemClock:
		if !line.Time.IsZero() {
			r.log.Warnf(r.location, "time",
				"ignored, because the first line had no timestamp and the gateway is running live")
		}
		return r.batchTime.V
	case line.Time.IsZero():
		return present
	case line.Time.Before(present):
		r.log.Warnf(r.location, "time", "earlier than the previous line, so the previous line's time is used")
		return present
	case line.Time.Sub(present) > maxReplayGap:
		r.log.Warnf(r.location, "time",
			"more than a year after the previous line, so the gateway restarts at this time")
		r.engine.Drain()
		r.engine.Start(line.Time)
		return present
	}
	return line.Time
}

// Key implements capture.Listener.
func (r *Runner) Key(key dtmf.Key, location diag.Location) error {
	return r.handleInput(func() {
		// The previous timeout is measured to this key's start, and the next
		// one from its end.
		r.engine.Advance(r.timeOfSample(key.Start))
		r.location = location
		r.engine.KeyDown(key.Key, r.timeOfSample(key.End()))
	})
}

// QuietUntil implements capture.Listener.
func (r *Runner) QuietUntil(offset time.Duration) error {
	return r.handleInput(func() { r.engine.Advance(r.timeOfSample(offset)) })
}

func (r *Runner) timeOfSample(offset time.Duration) time.Time {
	if !r.firstSample.OK {
		r.audioBegan = r.clock.Now()
		if r.started && r.source == undecided && !r.AudioStart.OK {
			// A squelch delayed the audio, and the beacon has already started.
			r.engine.Advance(r.audioBegan)
			r.source = inputClock
		}
		r.decide(inputClock, r.AudioStart.Or(r.audioBegan))

		r.firstSample = opt.Of(r.engine.Now())
	}
	return r.firstSample.V.Add(offset)
}

// RunClock performs scheduled actions while the gateway waits for input, and
// flushes the events shortly after each input. It returns when ctx is done or
// the output fails.
func (r *Runner) RunClock(ctx context.Context) error {
	alarm := r.clock.After(firstInputTimeout)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-alarm:
		case <-r.inputArrived:
			<-r.clock.After(batchWindow)
		}
		var err error
		if alarm, err = r.tick(); err != nil {
			return err
		}
	}
}

// tick performs what is due by the system clock, and returns a timer for the
// next action.
func (r *Runner) tick() (alarm <-chan time.Time, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.batchTime = opt.Value[time.Time]{}
	now := r.clock.Now()
	if !r.started {
		r.engine.Start(now)
		r.started = true
	}
	if r.source != inputClock {
		r.engine.Advance(now)
		r.engine.Flush()
		if due, ok := r.engine.Next(); ok {
			alarm = r.clock.After(due.Sub(now))
		}
	}
	return alarm, r.flush()
}

func (r *Runner) flush() error {
	if r.err == nil {
		r.err = r.output.Flush(r.engine)
	}
	return r.err
}

// End runs a replay through its last repeat. A live gateway sends only the
// packets that have never been sent. RunClock must have returned.
func (r *Runner) End(ctx context.Context) error {
	if r.OnAir && r.firstSample.OK && r.isRealTime() {
		r.engine.Finish() // Otherwise all the repeats would be transmitted at once.
	} else if r.source == inputClock {
		if r.OnAir {
			r.log.Noticef("the input is a recording, so the TNC gets all its repeats at once")
		}
		r.engine.Drain()
	}
	for r.source == systemClock {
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
	return r.flush()
}

// isRealTime reports whether the audio arrived at about the speed of a live
// receiver.
func (r *Runner) isRealTime() bool {
	return r.engine.Now().Sub(r.firstSample.V) < 2*r.clock.Now().Sub(r.audioBegan)
}
