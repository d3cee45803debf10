// Package parallel spreads a loop over goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls do(worker, i) for each i below n, in order of i, on at most that
// many threads. The index worker is below threads and lets do own scratch
// space. For stops early at the first error or when ctx ends. A panic in do is
// returned as an error, since no caller could recover it from another goroutine.
func For(ctx context.Context, threads, n int, do func(worker, i int) error) error {
	var next atomic.Int64
	var failure atomic.Pointer[error]
	fail := func(err error) { failure.CompareAndSwap(nil, &err) }
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				fail(fmt.Errorf("internal error: %v; please report the input, with this trace\n%s", cause, debug.Stack()))
			}
		}()
		for failure.Load() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			err := ctx.Err()
			if err == nil {
				err = do(worker, i)
			}
			if err != nil {
				fail(err)
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(threads, n); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}
