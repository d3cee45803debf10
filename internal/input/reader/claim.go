package reader

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
)

// Deny returns the system of the counterexamples to a claim, which is one relation in the names and
// lets of s. They are the solutions of s at which both its sides have a value, and it is false.
func Deny(ctx context.Context, s *system.System, claim string) (*system.System, error) {
	both, err := ParseContext(ctx, "--claim", []byte(s.Text()+strings.Join(strings.Fields(claim), " ")+"\n"), Options{})
	if fault, ok := errors.AsType[*Error](err); ok {
		return nil, job.Refuse("the claim %.60q cannot be read: %s", claim, fault.Cause)
	} else if err != nil {
		return nil, err
	}
	equations, inequations, signs := slices.Clone(both.Equations), slices.Clone(both.Inequations), slices.Clone(both.Signs)
	e, u, g := len(s.Equations), len(s.Inequations), len(s.Signs)
	b := both.Extend()
	switch [3]int{len(equations) - e, len(inequations) - both.Reading.Implied - u, len(signs) - g} {
	case [3]int{1, 0, 0}:
		equations, inequations = equations[:e], append(inequations, equations[e])
	case [3]int{0, 1, 0}:
		equations = append(equations, inequations[u])
		inequations = slices.Delete(inequations, u, u+1)
	case [3]int{0, 0, 1}:
		signs[g] = system.Sign{Node: b.Neg(signs[g].Node), Strict: !signs[g].Strict}
	default:
		return nil, job.Refuse("the claim %.60q is not one relation, such as x + y >= 2: decide each part by itself", claim)
	}
	denied, err := b.Finish(equations, inequations, signs, nil)
	if err == nil {
		denied.Reading = s.Reading
	}
	return denied, err
}
