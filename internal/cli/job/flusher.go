package job

import (
	"slices"
	"sync"
	"time"
)

// flushDelay is the longest that a record from a live input waits in a buffer.
// Nobody sees it, and a fast pipe still gets large writes.
const flushDelay = 20 * time.Millisecond

// buffered is an output that holds data back.
type buffered interface {
	Flush() error
	Close() error
}

// flusher passes on the outputs soon after each write, once an input is live.
// It does so from a timer, so writers hold its lock.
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

// enableTimer is called before the first read that may wait.
func (f *flusher) enableTimer() {
	if !f.live {
		f.live = true
		f.lock()
		f.unlock() // for what earlier files have left in the buffers
	}
}

func (f *flusher) lock() {
	if f.live {
		f.mu.Lock()
	}
}

// unlock ends a write, and sees to it that a flush follows.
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

// stop ends the timer's part.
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
