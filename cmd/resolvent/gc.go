package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A live heap of up to smallHeap bytes may triple between collections, and a
// larger one may double as usual. That spares short jobs half their collections.
const (
	smallHeap    = 64 << 20
	smallPercent = 200
	usualPercent = 100
)

// paceCollector leaves the collector alone if the user has set GOGC.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		repace(usualPercent)
	}
}

// repace fits the percentage to the heap, now and after every collection.
func repace(current int) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := smallPercent
	if live[0].Value.Uint64() > smallHeap {
		percent = usualPercent
	}
	if percent != current {
		debug.SetGCPercent(percent)
	}
	runtime.AddCleanup(new([64]byte), repace, percent)
}
