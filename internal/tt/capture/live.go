package capture

import (
	"time"

	"avtool/internal/wav"
)

// Clock provides the time for live audio.
type Clock interface {
	Now() time.Time
	After(d time.Duration) <-chan time.Time
}

const (
	// stallAfter is longer than any normal interval between writes from a sound
	// card or a radio.
	stallAfter = time.Second
	// silenceEvery is how often silence is added during a stall.
	silenceEvery = 50 * time.Millisecond
)

// liveAudio is a stream that continues with silence when its source stalls, as
// a squelched receiver does. The silence also ends the last key before the
// stall.
type liveAudio struct {
	rate      int
	clock     Clock
	pieces    chan chunk
	taken     chan struct{} // tells the reader that it may reuse its buffer
	hasBuffer bool          // the caller still holds the reader's buffer

	began          time.Time
	upTo           time.Time     // the clock time that the samples so far account for
	timeout        time.Duration // how long to wait for the next chunk
	samples        int64
	pendingSilence int64 // samples of silence
	silence        []int16
}

type chunk struct {
	samples []int16
	err     error
}

func newLiveAudio(source *wav.Reader, clock Clock) *liveAudio {
	a := &liveAudio{
		rate:    source.Rate,
		clock:   clock,
		pieces:  make(chan chunk, 1),
		taken:   make(chan struct{}),
		began:   clock.Now(),
		upTo:    clock.Now(),
		timeout: stallAfter,
		silence: make([]int16, source.Rate),
	}
	go func() {
		for more := true; more; _, more = <-a.taken {
			samples, err := source.Read()
			a.pieces <- chunk{samples: samples, err: err}
		}
	}()
	return a
}

func (a *liveAudio) close() { close(a.taken) }

// read behaves like wav.Reader.Read.
func (a *liveAudio) read() ([]int16, error) {
	if a.hasBuffer {
		a.taken <- struct{}{}
		a.hasBuffer = false
	}
	if a.pendingSilence == 0 {
		select {
		case p := <-a.pieces:
			return a.take(p)
		case <-a.clock.After(a.timeout):
			a.handleStall()
		}
	}
	n := min(a.pendingSilence, int64(len(a.silence)))
	a.pendingSilence -= n
	a.samples += n
	return a.silence[:n], nil
}

func (a *liveAudio) take(p chunk) ([]int16, error) {
	a.hasBuffer = true
	a.upTo = a.clock.Now()
	a.samples += int64(len(p.samples))
	// Allow for a source that writes large chunks infrequently.
	a.timeout = stallAfter + time.Duration(len(p.samples))*time.Second/time.Duration(a.rate)
	return p.samples, p.err
}

// handleStall schedules silence for the time since the last samples, and for
// any time lost in shorter pauses.
func (a *liveAudio) handleStall() {
	now := a.clock.Now()
	samplesIn := func(d time.Duration) int64 { return int64(d.Seconds() * float64(a.rate)) }
	a.pendingSilence = max(samplesIn(now.Sub(a.upTo)), samplesIn(now.Sub(a.began))-a.samples)
	a.upTo = now
	a.timeout = silenceEvery
}
