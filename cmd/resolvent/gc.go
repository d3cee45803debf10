package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A live heap of up to smallHeap bytes may triple between collections, which
// spares short jobs half of them. A larger one is mostly numbers, which cost the
// collector nothing while fresh memory costs page faults, so it grows only by a
// few times the part that must be scanned.
const (
	smallHeap    = 64 << 20
	smallPercent = 200
	usualPercent = 100
	leastPercent = 15
)

// paceCollector leaves the collector alone if the user has set GOGC.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		repace(usualPercent)
	}
}

// repace fits the percentage to the heap, now and after every collection.
func repace(current int) {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	percent := smallPercent
	if live := heap[0].Value.Uint64(); live > smallHeap {
		percent = int(min(leastPercent+800*heap[1].Value.Uint64()/live, usualPercent))
	}
	if percent != current {
		debug.SetGCPercent(percent)
	}
	runtime.AddCleanup(new([64]byte), repace, percent)
}
