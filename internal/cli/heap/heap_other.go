//go:build !linux

package heap

import "math"

func preferHugePages(int) {}

func isMemoryLimited() bool { return math.MaxInt == math.MaxInt32 }
