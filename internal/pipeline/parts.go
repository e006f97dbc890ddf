package pipeline

import (
	"runtime"
	"slices"
	"sync"
)

// MapChunks cuts a list into a part for each core, and returns what do makes of each part, in
// their order. No call may change what another reads.
func MapChunks[T, R any](items []T, do func(part []T) R) []R {
	const minChunk = 256 // Fewer items are not worth waking a core for.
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

// ForEach calls do with every item, on all cores.
func ForEach[T any](items []T, do func(T)) {
	MapChunks(items, func(part []T) (none struct{}) {
		for _, item := range part {
			do(item)
		}
		return none
	})
}
