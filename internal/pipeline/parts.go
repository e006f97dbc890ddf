package pipeline

import (
	"runtime"
	"slices"
	"sync"
)

// InParts cuts a list into a part for each core, and returns what do makes of each part, in
// their order. No call may change what another reads.
func InParts[T, R any](items []T, do func(part []T) R) []R {
	const leastPart = 256 // Fewer items are not worth waking a core for.
	size := max(leastPart, len(items)/runtime.GOMAXPROCS(0)+1)
	parts := slices.Collect(slices.Chunk(items, size))
	results := make([]R, len(parts))
	var workers sync.WaitGroup
	for i, part := range parts {
		workers.Go(func() { results[i] = do(part) })
	}
	workers.Wait()
	return results
}

// Each calls do with every item, on all cores.
func Each[T any](items []T, do func(T)) {
	InParts(items, func(part []T) (none struct{}) {
		for _, item := range part {
			do(item)
		}
		return none
	})
}
