package cells_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// conditionsOf writes each cell as its equations, a bar, and what does not vanish.
func conditionsOf(r *result.Result) (all []string) {
	ring := r.PartitionRing()
	for _, cell := range r.Partition.Cells {
		var words []string
		for _, factors := range cell.Zero {
			words = append(words, ring.Format(ring.Product(factors...)))
		}
		words = append(words, "|")
		for _, g := range cell.Nonzero {
			words = append(words, ring.Format(g))
		}
		all = append(all, strings.Join(words, " "))
	}
	return all
}

func TestCellsAreFewAndPlain(t *testing.T) {
	for _, c := range []struct {
		command job.Command
		text    string
		want    []string
	}{
		{job.Cases, "params a b c\na*x^2+b*x+c", []string{"| a b^2-4*a*c", "a | b", "b^2-4*a*c | a", "a b | c", "a b c |"}},
		{job.Cases, "params a b\na*x+b*y", []string{"| a", "a | b", "a b |"}},
		{job.Cases, "params a b c\na*b*c*x-1", []string{"| a b c", "a*b*c |"}},
		{job.Cases, "params a\nx^2-1\nx != a", []string{"| a+1 a-1", "a^2-1 |"}},
		{job.Factor, "params a\nx^2+a*y^2+x*y*z", []string{"| a", "a |"}},
		{job.Factor, "params a\n(x-a*y)*(x+y)", []string{"| a+1", "a+1 |"}},
		{job.Decompose, "params r\nx^2+y^2+z^2-4\nz-r", []string{"| r+2 r-2", "r^2-4 |"}},
		{job.Decompose, "params a\nx*(y-1)\n(z-a)*x+x^2", []string{"|"}},
		{job.Decompose, "params a\nx*(x-a)\nx*y", []string{"| a", "a |"}},
		{job.Decompose, "params a\ny-x^2\nz-a*x^3", []string{"| a", "a |"}},
	} {
		got := conditionsOf(plantest.MustRun(t, plantest.NewSpy(1), job.Spec{Command: c.command, Source: []byte(c.text)}))
		if !slices.Equal(got, c.want) {
			t.Errorf("%s of %q: got %q, want %q", c.command, c.text, got, c.want)
		}
	}
}

func TestNoCellIsEmptyAndNoConditionRedundant(t *testing.T) {
	for text, command := range map[string]job.Command{
		"params a b c d\na*x^3+b*x^2+c*x+d":        job.Cases,
		"params a b c d\na*x+b*y-1\nc*x+d*y":       job.Cases,
		"params a b c\na*x^2+b*x*y+c*y+a":          job.Factor,
		"params a r\nx^2+y^2+z^2-4\n(x-a)^2+y^2-r": job.Decompose,
	} {
		r := plantest.MustRun(t, plantest.NewSpy(1), job.Spec{Command: command, Source: []byte(text)})
		ring := r.PartitionRing()
		for i, cell := range r.Partition.Cells {
			empty := func(zero, nonzero []mpoly.Poly) bool {
				none, err := ideal.Empty(t.Context(), ring, zero, nonzero)
				if err != nil {
					t.Fatal(err)
				}
				return none
			}
			var zero []mpoly.Poly
			for _, factors := range cell.Zero {
				zero = append(zero, ring.Product(factors...))
			}
			// Each condition, turned into its opposite, must leave some point.
			sound := !empty(zero, cell.Nonzero)
			for k, g := range zero {
				sound = sound && !empty(slices.Delete(slices.Clone(zero), k, k+1), append(slices.Clip(cell.Nonzero), g))
			}
			for k, g := range cell.Nonzero {
				sound = sound && !empty(append(slices.Clip(zero), g), slices.Delete(slices.Clone(cell.Nonzero), k, k+1))
			}
			if !sound {
				t.Errorf("%s of %q: cell %q is empty or says too much", command, text, conditionsOf(r)[i])
			}
		}
	}
}

func TestPartitionsRefuseWithTheCause(t *testing.T) {
	for _, c := range []struct {
		command     job.Command
		text, cause string
	}{
		{job.Factor, "char 2\nparams a\nx^2+a^40001", "roots of the parameters"},
		{job.Factor, "x^2-1\ny-2", "one polynomial"},
		{job.Factor, "x/y-1", "denominator"},
		{job.Decompose, "x^2-y\nx>0", "sign conditions"},
		{job.Cases, "params a\nx=a\nx^40000+1 != 0\nx^40000+a != 0", "limit of 65,535"},
	} {
		_, err := plan.Run(t.Context(), plantest.NewSpy(1), job.Spec{Command: c.command, Source: []byte(c.text)})
		if !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s of %q: got %v", c.command, c.text, err)
		}
	}
}
