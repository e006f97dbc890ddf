package heap

import (
	"math"
	"runtime"
	"syscall"
)

// preferHugePages asks the kernel to back the next size bytes of heap with huge
// pages, which cost no memory until they are touched. A large build otherwise
// spends a third of its time in page faults. Go has no setting for this, so the
// advice is given for one large block, which is then freed for the heap to reuse.
func preferHugePages(size int) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // It is only advice.
	runtime.GC()
}

// isMemoryLimited reports whether a block that is never touched could still be refused.
func isMemoryLimited() bool {
	isLimited := func(resource int) bool {
		var limit syscall.Rlimit
		return syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64
	}
	return math.MaxInt == math.MaxInt32 || isLimited(syscall.RLIMIT_AS) ||
		isLimited(syscall.RLIMIT_DATA)
}
