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
	rate   int
	clock  Clock
	pieces chan piece
	taken  chan struct{} // lets the reader use its buffer again
	holds  bool          // the caller has the reader's buffer

	began    time.Time
	upTo     time.Time     // until when the samples so far stand for the clock
	patience time.Duration // for the next piece
	samples  int64
	owed     int64 // samples of silence
	silence  []int16
}

type piece struct {
	samples []int16
	err     error
}

func newLiveAudio(source *wav.Reader, clock Clock) *liveAudio {
	a := &liveAudio{
		rate:     source.Rate,
		clock:    clock,
		pieces:   make(chan piece, 1),
		taken:    make(chan struct{}),
		began:    clock.Now(),
		upTo:     clock.Now(),
		patience: stallAfter,
		silence:  make([]int16, source.Rate),
	}
	go func() {
		for more := true; more; _, more = <-a.taken {
			samples, err := source.Read()
			a.pieces <- piece{samples: samples, err: err}
		}
	}()
	return a
}

func (a *liveAudio) close() { close(a.taken) }

// read is like that of wav.Reader.
func (a *liveAudio) read() ([]int16, error) {
	if a.holds {
		a.taken <- struct{}{}
		a.holds = false
	}
	if a.owed == 0 {
		select {
		case p := <-a.pieces:
			return a.take(p)
		case <-a.clock.After(a.patience):
			a.noteStall()
		}
	}
	n := min(a.owed, int64(len(a.silence)))
	a.owed -= n
	a.samples += n
	return a.silence[:n], nil
}

func (a *liveAudio) take(p piece) ([]int16, error) {
	a.holds = true
	a.upTo = a.clock.Now()
	a.samples += int64(len(p.samples))
	// A source that writes seldom and much has not stalled.
	a.patience = stallAfter + time.Duration(len(p.samples))*time.Second/time.Duration(a.rate)
	return p.samples, p.err
}

// noteStall owes the time since the last samples, and any that shorter pauses have lost.
func (a *liveAudio) noteStall() {
	now := a.clock.Now()
	samplesIn := func(d time.Duration) int64 { return int64(d.Seconds() * float64(a.rate)) }
	a.owed = max(samplesIn(now.Sub(a.upTo)), samplesIn(now.Sub(a.began))-a.samples)
	a.upTo = now
	a.patience = silenceEvery
}
