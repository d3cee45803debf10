package main

import (
	"runtime"
	"runtime/debug"
	"strings"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// useHugePages makes the heap grow in huge pages where the kernel gives them only
// on request, which is the common setting. A page fault for every 4 KiB costs as
// much as the arithmetic done in it, and the runtime has no option to ask.
//
// The runtime's tables for the range cost some milliseconds, so the smallest jobs
// are left to end first.
func useHugePages() {
	time.AfterFunc(8*time.Millisecond, func() { adviseHugePages(1 << 30) })
}

// adviseHugePages advises one untouched allocation and frees it: the runtime
// reuses that range before it maps another. It is address space, not memory.
func adviseHugePages(size int) {
	if debug.SetMemoryLimit(-1)/2 < int64(size) || !canMap(size) {
		return
	}
	var untouched strings.Builder // the one allocation that is never cleared
	untouched.Grow(size)
	untouched.WriteByte(0)
	_ = unix.Madvise(unsafe.Slice(unsafe.StringData(untouched.String()), size), unix.MADV_HUGEPAGE) // without them, all is as before
	untouched.Reset()
	runtime.GC()
}

// canMap asks the kernel first, since the runtime dies if it is refused.
func canMap(size int) bool {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return false
		}
	}
	probe, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil && unix.Munmap(probe) == nil
}
