// Package pipeline decodes and encodes the lines of a stream in parallel. The
// output and the messages are the same as on one core.
//
// A decoder carries a little state from line to line, such as the date, so
// workers execute speculatively. Each takes the next block of lines, assumes a
// state, and decodes the block into a batch. Blocks are then committed in
// order. If the real state gives the same result, the batch and its messages
// are written. If not, which is rare, the block is decoded again.
package pipeline

import (
	"runtime"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// Decoder reads lines in order.
type Decoder interface {
	// ReadLines reads some lines, and reports to their Log.
	ReadLines(lines *textio.Lines) error
}

// Worker is a Decoder that runs ahead of the main one, and writes to a Batch of
// its own.
type Worker interface {
	Decoder
	// Speculate prepares for a block, using the main decoder's state from some
	// blocks earlier.
	Speculate()
	// Commit advances the main decoder past the block. It returns false, and
	// changes nothing, if the main decoder would have read the block
	// differently.
	Commit() bool
}

// Batch holds a worker's records until they are committed.
type Batch interface {
	Commit() error
	Discard()
}

// Fork returns a new worker, which reports to the given log. A nil Fork makes a run use one core.
type Fork func(log *diag.Log) (Worker, Batch)

// maxWorkers bounds the memory. More would not help, because commits are
// serial.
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
	// There are more workers than cores, because some are always waiting to
	// commit.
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
	lastTurn chan struct{} // closed when the latest block has been committed

	decoderMu sync.Mutex
	decoder   Decoder
	done      bool
}

// block is a run of lines and its position in the commit order.
type block struct {
	lines *textio.Lines // nil at the end of the input
	// readLog holds the problems from splitting the lines, such as one that was
	// too long.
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

// work loops until the run ends. It may outlive Run if it is blocked in a read,
// but it then has no further effect.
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

// withDecoder runs step with exclusive access to the main decoder, and reports
// whether the run continues.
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
	// A strict run must stop at exactly the record that has the problem.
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
