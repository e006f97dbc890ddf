package cli

import (
	"cmp"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/tt"
	"avtool/internal/tt/gateway"
)

// timeSource is where a gateway takes its time from. Its first input decides.
type timeSource uint8

const (
	undecided timeSource = iota
	theClock
	theInput // its timestamps or its samples
)

const (
	// firstInputWithin is how long a gateway waits to see what its input is
	// before it starts to send beacons by the clock.
	firstInputWithin = 3 * time.Second
	// longestPause bounds the beacons that one mistyped year in a replay can cause.
	longestPause = 366 * 24 * time.Hour
)

// gatewayRun feeds the engine with keys and time, and passes on its events.
type gatewayRun struct {
	*session
	engine  *gateway.Engine
	outputs []func(*gateway.Event) error
	place   diag.Place
	err     error // the first from an output

	source      timeSource
	started     bool
	arrival     time.Time            // of the input at hand
	audioStart  opt.Value[time.Time] // that the user gave
	audioOffset opt.Value[time.Time] // the time of the current input's first sample
}

func (g *gatewayRun) emit(e gateway.Event) {
	for _, output := range g.outputs {
		if g.err == nil {
			g.err = output(&e)
		}
	}
}

func (g *gatewayRun) decide(source timeSource, now time.Time) {
	if g.source == undecided && (!g.started || source == theInput) {
		g.engine.Start(now)
	}
	g.source, g.started = cmp.Or(g.source, source), true
}

func (g *gatewayRun) line(line tt.Line, damage error, place diag.Place) error {
	if line.Keys == "" && line.Time.IsZero() && damage == nil {
		return nil
	}
	if g.place = place; line.Time.IsZero() {
		g.decide(theClock, time.Now())
	} else {
		g.decide(theInput, line.Time)
	}
	now := g.engine.Now()
	switch {
	case g.source == theClock:
		// Lines that arrive together are of one moment.
		if now = g.arrival; !line.Time.IsZero() {
			g.log.Warn(place, diag.Errorf("time", "not used, since the first line had none and the gateway runs live"))
		}
	case line.Time.IsZero():
	case line.Time.Before(now):
		g.log.Warn(place, diag.Errorf("time", "earlier than the line before, so that line's time is used"))
	case line.Time.Sub(now) > longestPause:
		g.log.Warn(place, diag.Errorf("time", "over a year after the line before, so the gateway starts again there"))
		g.engine.Drain()
		g.engine.Start(line.Time)
	default:
		now = line.Time
	}
	if g.engine.Advance(now); damage != nil {
		g.engine.Reject(damage)
	} else {
		g.engine.Line(line)
	}
	return cmp.Or(g.err, g.log.Err())
}

func (g *gatewayRun) key(key dtmf.Key, place diag.Place) error {
	// The start counts against the wait for this key, and the end starts the next wait.
	err := g.quietUntil(key.Start)
	g.place = place
	g.engine.Hold(key.Key, g.audioOffset.V.Add(key.End()))
	return cmp.Or(err, g.err)
}

func (g *gatewayRun) quietUntil(offset time.Duration) error {
	if !g.audioOffset.OK {
		g.decide(theInput, g.audioStart.Or(time.Now()))
		g.audioOffset = opt.Of(g.engine.Now())
	}
	g.engine.Advance(g.audioOffset.V.Add(offset))
	return cmp.Or(g.err, g.log.Err())
}

// keepTime runs the engine by the clock until stop is called. The caller is
// blocked in a read meanwhile, so only one goroutine touches the session at a time.
func (g *gatewayRun) keepTime() (stop func()) {
	if g.source == theInput {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		if !g.started && !wait(firstInputWithin, stopping) {
			return
		}
		if !g.started {
			g.engine.Start(time.Now())
			g.started = true
		}
		g.runLive(stopping, func() bool { return true })
	}()
	return func() {
		close(stopping)
		<-stopped
		g.arrival = time.Now()
	}
}

// runLive does what falls due by the clock, while more says so.
func (g *gatewayRun) runLive(stopping <-chan struct{}, more func() bool) {
	for g.err == nil {
		g.engine.Advance(time.Now())
		g.engine.Flush()
		g.err = cmp.Or(g.err, g.flush())
		due, ok := g.engine.Next()
		if !ok || !more() || !wait(time.Until(due), stopping) {
			return
		}
	}
}

// wait reports whether the time passed without a stop.
func wait(d time.Duration, stopping <-chan struct{}) bool {
	select {
	case <-time.After(d):
		return true
	case <-stopping:
		return false
	}
}

// end finishes a replay through its last repeat. A live gateway only sends what
// has not been sent once.
func (g *gatewayRun) end() error {
	switch g.source {
	case theInput:
		g.engine.Drain()
	case theClock:
		g.runLive(nil, g.engine.Busy)
	}
	return g.err
}
