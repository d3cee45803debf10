package kinds

import (
	"context"

	"github.com/resolvent/resolvent/internal/base/task"
)

// Define registers a kind whose code runs whole plans, and so cannot be in this package. Call it only
// while the program starts.
func Define[A, I any](kind task.Kind, do func(context.Context, task.Env, A, []*task.Blob) (I, error)) Function[A, I] {
	return define(kind, do)
}

// DefineKeeping is Define for a kind that also returns some bulk, which stays with its worker as a parcel.
func DefineKeeping[A, I any](kind task.Kind, do func(context.Context, task.Env, A, []*task.Blob) (I, []byte, error)) Function[A, I] {
	return defineKeeping(kind, do)
}
