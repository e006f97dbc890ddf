// Package heap tunes the garbage collector to a job.
package heap

import (
	"os"
	"runtime/debug"
)

// ForBuild prepares for a job that keeps nearly all that it allocates, about
// six times the size of its files. It returns the function that undoes it.
// BenchmarkForBuild shows what it buys.
func ForBuild(paths []string) (restore func()) {
	const smallest, largest, heapPerByte = 2 << 20, 256 << 20, 8
	var size int64
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			size += info.Size()
		}
	}
	isUsersChoice := os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != ""
	if size < smallest || size >= largest || isUsersChoice || isMemoryLimited() {
		return func() {}
	}
	heap := size * heapPerByte
	preferHugePages(int(heap))
	// Collecting would find next to nothing, so it waits until the estimate is passed by far.
	return setPace(int(heap * 2 / (4 << 20) * 100))
}

// ForStream prepares for a stream. Its heap is nearly empty, so the usual pace
// would collect after every 4 MB of input. It returns the function that undoes it.
func ForStream() (restore func()) { return setPace(250) }

// ForHolding prepares for a job that keeps much, and makes more garbage than that. It returns
// the function that undoes it.
func ForHolding() (restore func()) { return setPace(50) }

// setPace sets GOGC, unless the user has. It returns the function that undoes it.
func setPace(percent int) (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(percent)
	return func() { debug.SetGCPercent(before) }
}
