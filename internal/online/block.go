package online

import (
	"sync"

	"github.com/resolvent/resolvent/internal/field"
)

// Blocks are megabytes each and touching fresh memory costs as much as filling
// it, so one lift hands them to the next. They need not be cleared: a digit is
// written before it is read.
var spareBlocks sync.Pool

// stagger keeps the same points of successive blocks out of one cache set.
const stagger = 3 << 10

func newBlock(words int) []uint64 {
	if spare, ok := spareBlocks.Get().(*[]uint64); ok && len(*spare) == words+stagger {
		return *spare
	}
	return field.Aligned(words + stagger)
}

func releaseBlock(block []uint64) { spareBlocks.Put(&block) }
