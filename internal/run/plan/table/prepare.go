package table

import (
	"context"
	"time"

	"github.com/resolvent/resolvent/internal/base/task"
)

const rowsAtOnce = 8

type shortcut struct{}

func (t *tabulation) prepare(context.Context, *task.Blob, *feed) (*task.Blob, error) {
	return task.NewBlob(nil), nil
}
func (w *workshop) shortcutOf(context.Context, task.Env, *task.Blob, *task.Blob) (*shortcut, error) {
	return nil, nil
}
func (*shortcut) noteOrdinary(time.Duration) {}
func (*shortcut) borrow() (func(context.Context, []pending) error, func()) {
	return func(context.Context, []pending) error { return nil }, func() {}
}
