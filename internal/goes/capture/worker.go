package capture

import (
	"slices"

	"avtool/internal/diag"
	"avtool/internal/pipeline"
	"avtool/internal/textio"
)

func (p *paste) fork() pipeline.Fork {
	if p.Fork == nil || p.trace != nil {
		return nil
	}
	return func(log *diag.Log) (pipeline.Worker, pipeline.Batch) {
		own := &Reader{
			Readings: p.Readings,
			Format:   p.Format,
			in:       &textio.Input{Name: p.in.Name, Log: log},
		}
		var batch pipeline.Batch
		own.Yield, batch = p.Fork(log)
		return &worker{paste: paste{Reader: own}, truth: p}, batch
	}
}

// worker guesses that its block starts with a message, and not in the middle of a dump.
type worker struct {
	paste
	truth *paste
}

func (w *worker) Speculate() { w.paste = paste{Reader: w.Reader, line: w.line, dump: w.dump[:0]} }

func (w *worker) Commit() bool {
	truth := w.truth
	if len(truth.dump) > 0 || truth.numbered {
		return false
	}
	after := w.paste
	after.Reader = truth.Reader
	after.line = truth.line
	after.dump = slices.Clone(w.dump)
	*truth = after
	return true
}
