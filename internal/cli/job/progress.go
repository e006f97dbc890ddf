package job

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"sync"
	"time"

	"avtool/internal/endpoint"
	"avtool/internal/textio"
)

// statusLine wraps standard error. On a terminal it shows a progress line,
// which it erases before printing anything else.
type statusLine struct {
	w io.Writer

	mu    sync.Mutex
	shown bool
	off   bool
}

const eraseLine = "\r\x1b[K"

// print writes text, and ignores errors.
func (s *statusLine) print(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	_, _ = io.WriteString(s.w, text)
}

func (s *statusLine) show(progress string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.off {
		_, _ = io.WriteString(s.w, eraseLine+progress)
		s.shown = true
	}
}

// turnOff stops showing progress, because results are being printed to the same
// terminal.
func (s *statusLine) turnOff() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	s.off = true
}

func (s *statusLine) erase() {
	if s.shown {
		_, _ = io.WriteString(s.w, eraseLine)
		s.shown = false
	}
}

// follow shows the progress of reading an input, from one second in until stop
// is called.
func (s *statusLine) follow(in *endpoint.Stream) (stop func()) {
	const minProgressBytes = 1 << 20 // A slow input that is smaller than this is a live feed.
	stopping := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for pause := time.Second; ; pause = time.Second / 5 {
			select {
			case <-stopping:
				s.print("")
				return
			case <-time.After(pause):
			}
			if in.BytesRead() >= minProgressBytes {
				s.show(describeProgress(in))
			}
		}
	})
	return func() {
		close(stopping)
		drawing.Wait()
	}
}

func describeProgress(in *endpoint.Stream) string {
	name := textio.Printable(filepath.Base(in.Name))
	text := fmt.Sprintf("avtool: %.40s: %d MB", name, in.BytesRead()/1e6)
	if size := in.Size(); size > 0 {
		text += fmt.Sprintf(" of %d (%d%%)", size/1e6, 100*in.BytesRead()/size)
	}
	return text
}

// standardOutput records write errors, and turns the progress line off on a
// terminal.
type standardOutput struct {
	w      io.Writer
	width  int // 0 unless it is a terminal
	status *statusLine
	err    error
}

func newStandardOutput(w io.Writer, status *statusLine) *standardOutput {
	return &standardOutput{w: w, width: endpoint.TerminalWidth(w), status: status}
}

func (o *standardOutput) Write(p []byte) (int, error) {
	if o.width > 0 {
		o.status.turnOff()
	}
	n, err := o.w.Write(p)
	o.err = cmp.Or(err, o.err)
	return n, err
}
