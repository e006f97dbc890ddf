package ogn

import (
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/pipeline"
)

// fork returns nil if lines cannot be parsed in parallel, because they depend
// on more than the date of earlier lines.
func (f *Feed) fork() pipeline.Fork {
	if f.Fork == nil || f.Privacy != nil || f.Receivers != nil || f.Trace != nil || f.now != nil {
		return nil
	}
	return func(*diag.Log) (pipeline.Worker, pipeline.Batch) {
		w := &worker{shared: &f.DateResolver}
		w.Dates = f.Dates
		w.Filter = f.Filter
		w.Devices = f.Devices
		var batch pipeline.Batch
		w.Yield, batch = f.Fork()
		return w, batch
	}
}

// worker parses a block speculatively, with an earlier copy of the
// DateResolver. Commit replays the worker's journal on the shared resolver, and
// rejects the block if any date differs.
type worker struct {
	Feed
	shared  *DateResolver
	journal []journalEntry
}

// journalEntry records one call to a DateResolver, and its result.
type journalEntry struct {
	stamp      Stamp
	isObserved bool
	second     opt.Value[int64]
}

func (w *worker) Speculate() {
	w.journal = w.journal[:0]
	w.DateResolver = *w.shared
	w.DateResolver.journal = &w.journal
}

func (w *worker) Commit() bool {
	resolver := *w.shared
	for i := range w.journal {
		if d := &w.journal[i]; d.isObserved {
			resolver.Observe(time.Unix(d.second.V, 0))
		} else if resolver.resolve(&d.stamp) != d.second {
			return false
		}
	}
	*w.shared = resolver
	return true
}
