// Package heap tunes the garbage collector to a job.
package heap

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
)

// ForBuild prepares for a build from CSV files, which keeps nearly all that it allocates, about
// six times their size. Other lists, such as JSON, leave too much garbage for that. It returns
// the function that undoes it. BenchmarkForBuild shows what it buys.
func ForBuild(paths []string) (restore func()) {
	const smallest, largest, heapPerByte = 2 << 20, 256 << 20, 8
	size, others := sizesOf(paths)
	isUsersChoice := os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != ""
	if size < smallest || size >= largest || others > size/4 || isUsersChoice || isMemoryLimited() {
		return func() {}
	}
	heap := size * heapPerByte
	preferHugePages(int(heap))
	// Collecting would find next to nothing, so it waits until the estimate is passed by far.
	return setPace(int(heap * 2 / (4 << 20) * 100))
}

// sizesOf adds up the CSV files, and the others. A wrong guess from a name costs only time.
func sizesOf(paths []string) (csv, others int64) {
	const gzipShrinksBy = 3
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		size := info.Size()
		name, isGzipped := strings.CutSuffix(strings.ToLower(path), ".gz")
		if isGzipped {
			size *= gzipShrinksBy
		}
		if extension := filepath.Ext(name); extension == ".csv" || extension == ".cup" {
			csv += size
		} else {
			others += size
		}
	}
	return csv, others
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
