package infield

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/relative"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

func finderOf(t *testing.T, text string) *finder {
	t.Helper()
	s, err := reader.Parse("in", []byte(text), reader.Options{Extensions: true})
	if err != nil {
		t.Fatal(err)
	}
	k, err := tower.Of(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if s, err = k.Fold(t.Context(), s); err != nil {
		t.Fatal(err)
	}
	return &finder{k: k.Itself(), system: s, size: float64(k.Size().Int64()), threads: 2, degrees: []int{2}}
}

// everyPoint evaluates the system at each point of the field.
func (f *finder) everyPoint(t *testing.T) (points [][]relative.Number) {
	n, size := len(f.system.Variables), uint64(f.size)
	for index := range uint64(math.Pow(f.size, float64(n))) {
		var point []relative.Number
		for ; len(point) < n; index /= size {
			point = append(point, f.k.Numbered(index%size))
		}
		values, err := system.Evaluate(t.Context(), f.system, f.k, slices.Concat(point, f.k.Generators), f.system.Conditions())
		if err != nil {
			t.Fatal(err)
		}
		equations := len(f.system.Equations)
		if len(slices.Concat(values[:equations]...)) == 0 && !slices.ContainsFunc(values[equations:], f.k.IsZero) {
			points = append(points, point)
		}
	}
	return points
}

func sorted(points [][]relative.Number) string {
	slices.SortFunc(points, func(a, b []relative.Number) int { return slices.CompareFunc(a, b, slices.Compare) })
	return fmt.Sprint(points)
}

func TestEveryWayFindsTheSamePoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		field     string
		variables int
	}{{"char 2\nlet a = 1", 9}, {"char 3\nlet a = 2", 5}, {"char 13\nlet a = 2", 2}, {"char 2\nadjoin a^2+a+1", 3}, {"char 3\nadjoin a^2+1", 2}, {"char 2\nadjoin a^8+a^4+a^3+a+1", 1}} {
		for range 8 {
			text := c.field + "\nvars x0"
			for i := 1; i < c.variables; i++ {
				text += fmt.Sprint(", x", i)
			}
			for i := range 1 + rng.IntN(c.variables) {
				text += "\n1"
				for range 4 {
					text += fmt.Sprintf(" + a^%d*x%d^%d*x%d", rng.IntN(9), rng.IntN(c.variables), rng.IntN(5), rng.IntN(c.variables))
				}
				if i == 1 && rng.IntN(2) == 0 {
					text += " != 0"
				}
			}
			f := finderOf(t, text)
			want := sorted(f.everyPoint(t))
			searched, err := f.search(t.Context(), math.MaxInt64)
			if err != nil || sorted(searched) != want {
				t.Fatalf("the search of\n%s\nfinds %v and not %s: %v", text, searched, want, err)
			}
			if err := f.byAlgebra(t.Context(), nil); err != nil || sorted(f.points) != want {
				t.Fatalf("the bases of\n%s\nfind %v and not %s: %v", text, f.points, want, err)
			}
		}
	}
}
