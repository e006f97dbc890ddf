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

// Output takes what a gateway does. A Runner never calls it twice at once.
type Output interface {
	Emit(*Event) error
	// Flush passes on the events so far, and keeps the engine's state.
	Flush(*Engine) error
}

// timeSource is where a gateway takes its time from. Its first input decides.
type timeSource uint8

const (
	undecided timeSource = iota
	systemClock
	inputClock // its timestamps or its samples
)

const (
	// firstInputTimeout is how long a gateway waits to see what its input is
	// before it starts to send beacons by the clock.
	firstInputTimeout = 3 * time.Second
	// batchWindow is how close together lines must arrive to be of one moment.
	batchWindow = 20 * time.Millisecond
	// maxReplayGap bounds the beacons that one mistyped year in a replay can cause.
	maxReplayGap = 366 * 24 * time.Hour
)

// Runner feeds an Engine with keys and time. It is a capture.Listener; with live
// input, KeepTime runs beside the reading.
type Runner struct {
	// AudioStart is the time of the first sample, if that is not the present.
	AudioStart opt.Value[time.Time]
	// OnAir is set if the packets go to a transmitter.
	OnAir bool

	clock        capture.Clock
	output       Output
	log          *diag.Log
	inputArrived chan struct{} // tells KeepTime of new input

	mu          sync.Mutex
	engine      *Engine
	location    diag.Location // of the keys at hand
	err         error         // the first from the output
	source      timeSource
	started     bool
	batchTime   opt.Value[time.Time] // when the lines at hand arrived
	firstSample opt.Value[time.Time] // of the current input
	audioBegan  time.Time            // by the clock
}

// NewRunner returns a gateway that has not started.
func NewRunner(s *site.Site, clock capture.Clock, output Output, log *diag.Log) *Runner {
	r := &Runner{clock: clock, output: output, log: log, inputArrived: make(chan struct{}, 1)}
	r.engine = New(s, r.emit, func(warning error) { log.Warn(r.location, warning) })
	return r
}

// Engine returns the engine, for restoring its state before any input.
func (r *Runner) Engine() *Engine { return r.engine }

func (r *Runner) emit(e Event) {
	if r.err == nil {
		r.err = r.output.Emit(&e)
	}
}

// handleInput runs one step of the input.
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

// NextInput says that another input begins, whose samples go on from the present.
func (r *Runner) NextInput() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.firstSample = opt.Value[time.Time]{}
}

// Line takes a line of keys.
func (r *Runner) Line(line tt.Line, inputErr error, location diag.Location) error {
	if line.Keys == "" && line.Time.IsZero() && inputErr == nil {
		return nil
	}
	return r.handleInput(func() {
		// Keys that time out meanwhile are those of the line before.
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

// timeOf returns the moment at which a line is handled.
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
				"not used, since the first line had none and the gateway runs live")
		}
		return r.batchTime.V
	case line.Time.IsZero():
		return present
	case line.Time.Before(present):
		r.log.Warnf(r.location, "time", "earlier than the line before, so that line's time is used")
		return present
	case line.Time.Sub(present) > maxReplayGap:
		r.log.Warnf(r.location, "time",
			"over a year after the line before, so the gateway starts again there")
		r.engine.Drain()
		r.engine.Start(line.Time)
		return present
	}
	return line.Time
}

// Key takes a key that was heard.
func (r *Runner) Key(key dtmf.Key, location diag.Location) error {
	return r.handleInput(func() {
		// The start counts against the wait for this key, and the end starts the next wait.
		r.engine.Advance(r.timeOfSample(key.Start))
		r.location = location
		r.engine.KeyDown(key.Key, r.timeOfSample(key.End()))
	})
}

// QuietUntil moves on to a time in the audio.
func (r *Runner) QuietUntil(offset time.Duration) error {
	return r.handleInput(func() { r.engine.Advance(r.timeOfSample(offset)) })
}

func (r *Runner) timeOfSample(offset time.Duration) time.Time {
	if !r.firstSample.OK {
		r.audioBegan = r.clock.Now()
		if r.started && r.source == undecided && !r.AudioStart.OK {
			// A squelch has kept the audio back, and the beacon is running already.
			r.engine.Advance(r.audioBegan)
			r.source = inputClock
		}
		r.decide(inputClock, r.AudioStart.Or(r.audioBegan))

		r.firstSample = opt.Of(r.engine.Now())
	}
	return r.firstSample.V.Add(offset)
}

// RunClock does what falls due while the input is awaited, and passes on the
// events soon after each input. It returns when ctx is done or the output fails.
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

// tick does what is due by the clock, and returns the alarm for what is next.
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

// End finishes a replay through its last repeat. A live gateway only sends what
// has not been sent once. KeepTime must have returned.
func (r *Runner) End(ctx context.Context) error {
	if r.OnAir && r.firstSample.OK && r.isRealTime() {
		r.engine.Finish() // The repeats would all go on the air at once.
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

// isRealTime reports whether the audio came about as slowly as a receiver gives it.
func (r *Runner) isRealTime() bool {
	return r.engine.Now().Sub(r.firstSample.V) < 2*r.clock.Now().Sub(r.audioBegan)
}
