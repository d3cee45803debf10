package kinds

import (
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/solve/homotopy"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

func TestCorruptInputsAreErrors(t *testing.T) {
	curve := func(p uint64, ramification int) *task.Blob {
		return blobOf(homotopy.Deformation{Prime: p, Starts: []wire.Words{{1}}, Ramification: ramification,
			Degree: 1, Finite: true, Form: wire.Words{1, 0}, Target: wire.Words{0, 1}})
	}
	image := func(p uint64) *task.Blob {
		return blobOf(rur.Image{Prime: p, Form: []int64{1}, Q: wire.Words{p - 1, 1}, V: []wire.Words{{1}}})
	}
	s, digit := inputOf("x - 1"), LiftArgs{To: 2, Entries: 1}
	for _, c := range []struct {
		name, cause string
		task        task.Task
	}{
		{"composite", "not prime", unwind.Must(LiftDeflated.Task(digit, s, image(15)))},
		{"beyond", "not prime", unwind.Must(LiftDeflated.Task(digit, s, image(field.Beyond)))},
		{"no roots of unity", "roots of unity", unwind.Must(Track.Task(TrackArgs{To: 1}, s, curve(3, 4)))},
		{"composite curve", "not prime", unwind.Must(Track.Task(TrackArgs{To: 1}, s, curve(9, 4)))},
		{"no bundles", "no paths", unwind.Must(Land.Task(Question{}, s, curve(5, 1)))},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := Execute(t.Context(), newEnv(), c.task); err == nil || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("got %v, want an error with %q", err, c.cause)
			}
		})
	}
}
