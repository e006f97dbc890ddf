// Package gc sets the garbage collector's target percentage (GOGC) for a command.
package gc

import (
	"os"
	"runtime/debug"
)

// The percentages for each kind of work.
const (
	// Build is for ewd build, which keeps most of what it allocates.
	Build = 400
	// Stream is for decoders with an almost empty heap, which the default would
	// collect after every 4 MB of input.
	Stream = 250
	// LargeHeap is for commands that keep much and also produce much garbage.
	LargeHeap = 50
)

// SetPercent sets the percentage, unless the user has set GOGC. It returns a
// function that restores the previous one.
func SetPercent(percent int) (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	previous := debug.SetGCPercent(percent)
	return func() { debug.SetGCPercent(previous) }
}
