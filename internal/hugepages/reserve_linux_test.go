//go:build amd64 || arm64

package hugepages

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// flagsAt returns the kernel's flags for the mapping that holds an address.
func flagsAt(t *testing.T, address uintptr) []string {
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var from, to uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &from, &to); n == 2 {
			inside = from <= address && address < to
		} else if flags, ok := strings.CutPrefix(line, "VmFlags:"); ok && inside {
			return strings.Fields(flags)
		}
	}
	t.Fatalf("nothing is mapped at %#x", address)
	return nil
}

// This rests on how the runtime frees stacks and reuses ranges, which a release of Go may change.
func TestAllocationsFallInTheAdvisedRange(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil || !canMap(Size) || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("no range is reserved here")
	}
	if runtime.GOARCH != "amd64" {
		t.Skip("an emulator would show flags of its own")
	}
	block := make([]byte, 3*chunk)
	if flags := flagsAt(t, uintptr(unsafe.Pointer(&block[len(block)-1]))); !slices.Contains(flags, "hg") {
		t.Errorf("a new allocation has the flags %v", flags)
	}
}
