package main

import (
	"runtime"
	"runtime/debug"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// hugeHeap is how much of the heap gets huge pages. It is address space, not
	// memory, but the runtime's tables for it cost about a millisecond a gigabyte.
	hugeHeap = 1 << 30
	// hugeAfter lets the smallest jobs end first: they gain less than a page costs.
	hugeAfter = 8 * time.Millisecond
)

// useHugePages makes the heap grow in huge pages where the kernel gives them only
// on request, which is the common setting. A page fault for every 4 KiB costs as
// much as the arithmetic done in it, and the runtime has no option to ask. So
// this advises one large untouched allocation and frees it: the runtime reuses
// that range before it maps another.
func useHugePages() {
	time.AfterFunc(hugeAfter, func() {
		var space unix.Rlimit
		if unix.Getrlimit(unix.RLIMIT_AS, &space) != nil || space.Cur != unix.RLIM_INFINITY ||
			unix.Getrlimit(unix.RLIMIT_DATA, &space) != nil || space.Cur != unix.RLIM_INFINITY ||
			debug.SetMemoryLimit(-1) < 4*hugeHeap {
			return
		}
		// The runtime dies if it cannot map, so ask the kernel first.
		probe, err := unix.Mmap(-1, 0, 2*hugeHeap, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
		if err != nil || unix.Munmap(probe) != nil {
			return
		}
		_ = unix.Madvise(make([]byte, hugeHeap), unix.MADV_HUGEPAGE) // without them, all is as before
		runtime.GC()
	})
}
