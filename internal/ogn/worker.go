package ogn

import (
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/pipeline"
)

// fork returns nil if a line depends on more than the date of those before it.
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

// worker dates its lines by an older copy of the calendar. That gives the same dates, unless
// the log has leapt by hours in between.
type worker struct {
	Feed
	shared  *DateResolver
	journal []journalEntry
}

// journalEntry is what a calendar was asked or told, and its answer.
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
