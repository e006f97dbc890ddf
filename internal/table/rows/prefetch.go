package rows

import "avtool/internal/diag"

const (
	batchRows = 512
	batches   = 4
)

// batch is a run of rows, and the messages that reading them produced.
type batch struct {
	rows []Row
	log  *diag.Log
}

// Prefetcher splits CSV rows in another goroutine, while its caller converts the
// earlier ones. It is for large files that are read to their end.
type Prefetcher struct {
	csv        *CSV
	log        *diag.Log
	full, free chan *batch
	current    *batch
	next       int
}

// Prefetch starts reading ahead. Until Close returns, nothing else may use c.
func Prefetch(c *CSV) *Prefetcher {
	p := &Prefetcher{
		csv:  c,
		log:  c.lines.Log,
		full: make(chan *batch, batches),
		free: make(chan *batch, batches),
	}
	for range batches {
		p.free <- &batch{log: diag.NewDeferred()}
	}
	go p.fill()
	return p
}

func (p *Prefetcher) fill() {
	defer close(p.full)
	for b := range p.free {
		if b.rows == nil {
			b.rows = make([]Row, batchRows)
		}
		p.csv.lines.Log = b.log
		n := 0
		for n < batchRows && p.csv.Read(&b.rows[n]) {
			n++
		}
		b.rows = b.rows[:n]
		p.full <- b
		if n < batchRows {
			return
		}
	}
}

// Read implements Reader.
func (p *Prefetcher) Read(row *Row) bool {
	for p.current == nil || p.next == len(p.current.rows) {
		if p.current != nil {
			p.free <- p.current
		}
		p.next = 0
		if p.current = <-p.full; p.current == nil {
			return false
		}
		p.current.log.ReplayTo(p.log)
	}
	*row, p.current.rows[p.next] = p.current.rows[p.next], *row
	p.next++
	return true
}

// WouldBlock implements Reader.
func (p *Prefetcher) WouldBlock() bool { return false }

// Close stops the goroutine, and waits for it.
func (p *Prefetcher) Close() {
	close(p.free)
	for <-p.full != nil {
		continue
	}
}

// Err implements Reader. Call it after Close, or after Read has returned false.
func (p *Prefetcher) Err() error { return p.csv.Err() }
