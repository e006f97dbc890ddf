// Package heap tunes the garbage collector to a job.
package heap

import (
	"math"
	"os"
	"runtime/debug"
)

// ForBuild prepares for a job that keeps nearly all that it allocates, about
// six times the size of its files. It returns the function that undoes it.
// BenchmarkForBuild shows what it buys.
func ForBuild(paths []string) (restore func()) {
	const worthTuning, heapPerByte, mostHeap = 2 << 20, 8, math.MaxInt32
	var size int64
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			size += info.Size()
		}
	}
	if size < worthTuning || os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" ||
		math.MaxInt == math.MaxInt32 {
		return func() {}
	}
	heap := min(size*heapPerByte, mostHeap)
	preferHugePages(int(heap))
	// Collecting would find next to nothing, so it waits until the estimate is passed by far.
	return collectLessOften(int(heap * 2 / (4 << 20) * 100))
}

// ForStream prepares for a stream. Its heap is nearly empty, so the usual pace
// would collect after every 4 MB of input. It returns the function that undoes it.
func ForStream() (restore func()) { return collectLessOften(250) }

// collectLessOften sets GOGC, unless the user has. It returns the function that undoes it.
func collectLessOften(percent int) (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(percent)
	return func() { debug.SetGCPercent(before) }
}
