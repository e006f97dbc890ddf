package heap

import (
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
