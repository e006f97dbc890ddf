package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"time"

	"avtool/internal/textio"
)

// progress shows how far a long read has come, on one line of a terminal.
type progress struct {
	terminal io.Writer
	next     time.Time // when to draw again
	shown    bool
	off      bool
}

// update draws the line once the work has lasted a second. A size of 0 is unknown.
func (p *progress) update(name string, done, size int64) {
	now := time.Now()
	if p.next.IsZero() {
		p.next, p.off = now.Add(time.Second), p.off || !isTerminal(p.terminal)
	}
	const worthShowing = 1 << 20 // Less than this is a live feed, not long work.
	if p.off || now.Before(p.next) || done < worthShowing {
		return
	}
	line := fmt.Sprintf("avtool: %.40s: %d MB", textio.Printable(filepath.Base(name)), done/1e6)
	if size > 0 {
		line += fmt.Sprintf(" of %d (%d%%)", size/1e6, 100*done/size)
	}
	p.draw(line)
	p.next, p.shown = now.Add(time.Second/5), true
}

func (p *progress) draw(line string) { _, _ = io.WriteString(p.terminal, "\r\x1b[K"+line) }

func (p *progress) clear() {
	if p.shown {
		p.draw("")
		p.shown = false
	}
}

// stop ends the showing for good, when results are scrolling past anyway.
func (p *progress) stop() {
	p.clear()
	p.off = true
}
