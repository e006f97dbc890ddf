package pipeline

import (
	"runtime"
	"sync"
)

// FillInOrder fills a batch for each of count parts, in parallel, and commits
// the batches in order. It stops at the first error. Each worker calls newBatch
// once, and reuses that batch.
func FillInOrder[B Batch](count int, newBatch func() B, fill func(batch B, part int)) (err error) {
	workerCount := min(count, maxWorkers, 2*runtime.GOMAXPROCS(0))
	// The workers take parts in rotation, and pass one token around to commit.
	// The token says whether the run continues.
	turns := make([]chan bool, workerCount)
	for i := range turns {
		turns[i] = make(chan bool, 1)
	}
	var workers sync.WaitGroup
	for i := range turns {
		batch := newBatch()
		workers.Go(func() {
			for part, isRunning := i, true; part < count && isRunning; part += workerCount {
				fill(batch, part)
				if isRunning = part == 0 || <-turns[i]; isRunning {
					err = batch.Commit()
					isRunning = err == nil
				}
				turns[(i+1)%workerCount] <- isRunning
			}
		})
	}
	workers.Wait()
	return err
}
