package job

import (
	"slices"
	"sync"
	"time"
)

// flushDelay is the longest that a record from a live input stays buffered. It
// is too short to notice, and long enough to keep writes large on a fast pipe.
const flushDelay = 20 * time.Millisecond

// buffered is an output with a buffer.
type buffered interface {
	Flush() error
	Close() error
}

// flusher flushes the outputs shortly after each write, once an input is live.
// It runs on a timer, so writers must hold its lock.
type flusher struct {
	fail    func(error)
	outputs []buffered
	timed   []buffered // those that the timer flushes
	live    bool

	mu      sync.Mutex
	timer   *time.Timer // nil unless a flush is due
	stopped bool
}

func (f *flusher) add(output buffered, timed bool) {
	f.lock()
	defer f.unlock()
	f.outputs = append(f.outputs, output)
	if timed {
		f.timed = append(f.timed, output)
	}
}

// enableTimer is called before the first read that may block.
func (f *flusher) enableTimer() {
	if !f.live {
		f.live = true
		f.lock()
		f.unlock() // This schedules a flush of what earlier files wrote.
	}
}

func (f *flusher) lock() {
	if f.live {
		f.mu.Lock()
	}
}

// unlock ends a write, and schedules a flush.
func (f *flusher) unlock() {
	if !f.live {
		return
	}
	if f.timer == nil {
		f.timer = time.AfterFunc(flushDelay, f.flush)
	}
	f.mu.Unlock()
}

func (f *flusher) flush() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.timer = nil
	if f.stopped {
		return
	}
	for _, output := range f.timed {
		if err := output.Flush(); err != nil {
			f.fail(err)
		}
	}
}

// stop disables the timer.
func (f *flusher) stop() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.stopped = true
}

func (f *flusher) closeAll() error {
	for _, output := range slices.Backward(f.outputs) {
		if err := output.Close(); err != nil {
			return err
		}
	}
	return nil
}
