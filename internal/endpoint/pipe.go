package endpoint

import (
	"errors"
	"os"
	"slices"
	"syscall"
	"time"
)

// ErrStalled is the error for a reader that takes nothing.
var ErrStalled = errors.New("nothing is reading it")

// LoosePipe is a FIFO or a device whose reader may come late, stall, go and come back.
type LoosePipe struct {
	Name string
	// Patience is how long the reader may take to come, or to take more.
	Patience time.Duration

	file *os.File
}

// Open waits for a reader, unless there is one.
func (p *LoosePipe) Open() (err error) {
	const pause = 10 * time.Millisecond
	for start := time.Now(); p.file == nil; time.Sleep(pause) {
		p.file, err = os.OpenFile(p.Name, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		switch {
		case !errors.Is(err, syscall.ENXIO):
			return WriteError(p.Name, err)
		case time.Since(start) > p.Patience:
			return WriteError(p.Name, ErrStalled)
		}
	}
	return nil
}

// Write writes in pieces that a pipe takes whole, so that a stall cuts no sample in two.
func (p *LoosePipe) Write(data []byte) (int, error) {
	const pieceSize = 512
	if err := p.Open(); err != nil {
		return 0, err
	}
	for piece := range slices.Chunk(data, pieceSize) {
		_ = p.file.SetWriteDeadline(time.Now().Add(p.Patience)) // Some devices have none.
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

// Close lets the reader see the end.
func (p *LoosePipe) Close() {
	if p.file != nil {
		p.file.Close()
		p.file = nil
	}
}
