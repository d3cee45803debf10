package gf

import (
	"sync"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/prime"
)

var large struct {
	sync.Mutex
	fields []*field.Field
}

// Large returns the i-th of a fixed sequence of fields that have the vector kernels
// and their own transforms. Finding a prime costs more than many a small problem.
func Large(i int) *field.Field {
	const step = 105 << 20
	large.Lock()
	defer large.Unlock()
	p := uint64(1)<<field.WideBits/step*step + 1
	if n := len(large.fields); n > 0 {
		p = large.fields[n-1].P
	}
	for len(large.fields) <= i {
		if p -= step; prime.IsPrime(p) {
			large.fields = append(large.fields, field.New(p))
		}
	}
	return large.fields[i]
}
