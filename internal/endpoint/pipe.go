package endpoint

import (
	"errors"
	"os"
	"slices"
	"syscall"
	"time"
)

// ErrStalled means that the pipe's reader is absent or has stopped reading.
var ErrStalled = errors.New("nothing is reading it")

// PipeWriter writes to a FIFO or a device whose reader may start late, stall,
// or reconnect.
type PipeWriter struct {
	Name string
	// Timeout is how long to wait for the reader to appear or to accept more
	// data.
	Timeout time.Duration

	file *os.File
}

// Open waits for a reader, unless there is one.
func (p *PipeWriter) Open() (err error) {
	const pause = 10 * time.Millisecond
	for start := time.Now(); p.file == nil; time.Sleep(pause) {
		p.file, err = os.OpenFile(p.Name, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		switch {
		case !errors.Is(err, syscall.ENXIO):
			return WriteError(p.Name, err)
		case time.Since(start) > p.Timeout:
			return WriteError(p.Name, ErrStalled)
		}
	}
	return nil
}

// Write writes in atomic pieces, so that a stall cannot split a sample.
func (p *PipeWriter) Write(data []byte) (int, error) {
	const pieceSize = 512
	if err := p.Open(); err != nil {
		return 0, err
	}
	for piece := range slices.Chunk(data, pieceSize) {
		_ = p.file.SetWriteDeadline(time.Now().Add(p.Timeout)) // Some devices do not support deadlines.
		_, err := p.file.Write(piece)
		if errors.Is(err, os.ErrDeadlineExceeded) {
			return 0, WriteError(p.Name, ErrStalled)
		}
		if err != nil {
			p.Close()
			return 0, WriteError(p.Name, err)
		}
	}
	return len(data), nil
}

// Close closes the pipe, so that the reader sees EOF.
func (p *PipeWriter) Close() {
	if p.file != nil {
		p.file.Close()
		p.file = nil
	}
}
