package capture

import (
	"slices"

	"avtool/internal/diag"
	"avtool/internal/pipeline"
	"avtool/internal/textio"
)

func (p *textDecoder) fork() pipeline.Fork {
	if p.Fork == nil || p.trace != nil {
		return nil
	}
	return func(log *diag.Log) (pipeline.Worker, pipeline.Batch) {
		own := &Reader{
			Codec:  p.Codec,
			Format: p.Format,
			in:     &textio.Input{Name: p.in.Name, Log: log},
		}
		var batch pipeline.Batch
		own.Yield, batch = p.Fork(log)
		return &worker{textDecoder: textDecoder{Reader: own}, shared: p}, batch
	}
}

// worker decodes a block of lines speculatively. It assumes that the block
// starts with a message, not in the middle of a dump.
type worker struct {
	textDecoder
	shared *textDecoder
}

func (w *worker) Speculate() {
	w.textDecoder = textDecoder{Reader: w.Reader, line: w.line, dump: w.dump[:0]}
}

func (w *worker) Commit() bool {
	shared := w.shared
	if len(shared.dump) > 0 || shared.numbered {
		return false
	}
	after := w.textDecoder
	after.Reader = shared.Reader
	after.line = shared.line
	after.dump = slices.Clone(w.dump)
	*shared = after
	return true
}
