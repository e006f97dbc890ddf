// Package pipeline decodes and encodes the lines of a stream on all cores, with the same
// output and messages as on one.
//
// A decoder carries a little state from line to line, such as the date. Each worker takes
// the next block of lines, guesses that state, and works on its own. Then it waits for its
// turn. If the guess gave what the true state would have, its records and messages are
// passed on; if not, which is rare, the block is read again in its turn.
package pipeline

import (
	"runtime"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// Decoder reads lines in their order.
type Decoder interface {
	// ReadLines reads some lines, and reports to their Log.
	ReadLines(lines *textio.Lines) error
}

// Worker is a Decoder that runs ahead of the true one, into a Batch of its own.
type Worker interface {
	Decoder
	// Speculate prepares for a block, from the true decoder's state some blocks before it.
	Speculate()
	// Commit moves the true decoder past the block, unless it would have read that otherwise.
	Commit() bool
}

// Batch holds a worker's records until its turn.
type Batch interface {
	Commit() error
	Discard()
}

// Fork returns a new worker, which reports to the given log. A nil Fork makes a run use one core.
type Fork func(log *diag.Log) (Worker, Batch)

// maxWorkers bounds the memory. With more, the steps that go in turn would be the limit.
const maxWorkers = 16

// Run reads lines to their end, or to the decoder's first error.
func Run(lines *textio.Lines, decoder Decoder, fork Fork) error {
	cores := runtime.GOMAXPROCS(0)
	if fork == nil || cores == 1 {
		return decoder.ReadLines(lines)
	}
	r := &run{lines: lines, log: lines.Log, decoder: decoder, result: make(chan error, 1)}
	r.lastTurn = make(chan struct{})
	close(r.lastTurn)
	// A worker that waits for its turn leaves its core to a spare one.
	for range min(maxWorkers, 2*cores) {
		go r.work(fork)
	}
	return <-r.result
}

type run struct {
	log    *diag.Log
	result chan error

	readMu   sync.Mutex
	lines    *textio.Lines
	lastTurn chan struct{} // is closed when the latest block has had its turn

	decoderMu sync.Mutex
	decoder   Decoder
	done      bool
}

// block is some lines, and their place in the order.
type block struct {
	lines *textio.Lines // nil at the end of the input
	// readLog has what the reading itself reported, such as a line that was too long.
	readLog        *diag.Log
	turn, nextTurn chan struct{}
}

func (r *run) next() block {
	r.readMu.Lock()
	defer r.readMu.Unlock()
	b := block{readLog: diag.NewDeferred(), turn: r.lastTurn, nextTurn: make(chan struct{})}
	r.lastTurn = b.nextTurn
	r.lines.Log = b.readLog
	b.lines = r.lines.NextBlock()
	return b
}

// work goes on until the run has ended. It may outlast Run in a read that waits, and then
// touches nothing.
func (r *run) work(fork Fork) {
	log := diag.NewDeferred()
	var worker Worker
	var batch Batch
	speculate := func() {
		if worker == nil {
			worker, batch = fork(log)
		}
		worker.Speculate()
	}
	for running := true; running; {
		b := r.next()
		var err error
		if b.lines != nil && r.withDecoder(speculate) {
			speculative := *b.lines
			speculative.Log = log
			err = worker.ReadLines(&speculative)
		}
		<-b.turn
		running = r.withDecoder(func() {
			b.readLog.ReplayTo(r.log)
			if b.lines == nil {
				r.end(nil)
			} else if err = r.commitBlock(b, worker, batch, log, err == nil); err != nil {
				r.end(err)
			}
		})
		close(b.nextTurn)
	}
}

// withDecoder runs a step that has the true decoder to itself, and reports whether the run goes on.
func (r *run) withDecoder(step func()) bool {
	r.decoderMu.Lock()
	defer r.decoderMu.Unlock()
	if !r.done {
		step()
	}
	return !r.done
}

func (r *run) end(err error) {
	r.done = true
	r.result <- err
}

func (r *run) commitBlock(b block, worker Worker, batch Batch, log *diag.Log, decoded bool) error {
	// A strict run must stop at the very record that has the problem.
	mustStop := r.log.Strict && (log.HasProblems() || r.log.Err() != nil)
	if decoded && !mustStop && worker.Commit() {
		log.ReplayTo(r.log)
		return batch.Commit()
	}
	log.ReplayTo(&diag.Log{})
	batch.Discard()
	b.lines.Log = r.log
	return r.decoder.ReadLines(b.lines)
}
