package pipeline

import (
	"runtime"
	"slices"
	"sync"
)

// MapChunks splits items into one chunk for each core, calls do on them in
// parallel, and returns the results in order.
func MapChunks[T, R any](items []T, do func(part []T) R) []R {
	const minChunk = 256 // A smaller chunk is not worth a goroutine.
	size := max(minChunk, len(items)/runtime.GOMAXPROCS(0)+1)
	parts := slices.Collect(slices.Chunk(items, size))
	results := make([]R, len(parts))
	var workers sync.WaitGroup
	for i, part := range parts {
		workers.Go(func() { results[i] = do(part) })
	}
	workers.Wait()
	return results
}

// ForEach calls do on every item, in parallel.
func ForEach[T any](items []T, do func(T)) {
	MapChunks(items, func(part []T) (none struct{}) {
		for _, item := range part {
			do(item)
		}
		return none
	})
}
