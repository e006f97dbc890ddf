package capture

import (
	"time"

	"avtool/internal/wav"
)

// Clock is the time of live audio.
type Clock interface {
	Now() time.Time
	After(d time.Duration) <-chan time.Time
}

const (
	// stallAfter is longer than a sound card or a radio takes between two writes.
	stallAfter = time.Second
	// silenceEvery is how often silence is added during a stall.
	silenceEvery = 50 * time.Millisecond
)

// liveAudio is a stream that goes on as silence when its source stalls, as a receiver
// with a squelch does. That also ends the last key before the stall.
type liveAudio struct {
	rate      int
	clock     Clock
	pieces    chan chunk
	taken     chan struct{} // lets the reader use its buffer again
	hasBuffer bool          // the caller has the reader's buffer

	began          time.Time
	upTo           time.Time     // until when the samples so far stand for the clock
	timeout        time.Duration // for the next piece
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

// read is like that of wav.Reader.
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
	// A source that writes seldom and much has not stalled.
	a.timeout = stallAfter + time.Duration(len(p.samples))*time.Second/time.Duration(a.rate)
	return p.samples, p.err
}

// handleStall owes the time since the last samples, and any that shorter pauses have lost.
func (a *liveAudio) handleStall() {
	now := a.clock.Now()
	samplesIn := func(d time.Duration) int64 { return int64(d.Seconds() * float64(a.rate)) }
	a.pendingSilence = max(samplesIn(now.Sub(a.upTo)), samplesIn(now.Sub(a.began))-a.samples)
	a.upTo = now
	a.timeout = silenceEvery
}
