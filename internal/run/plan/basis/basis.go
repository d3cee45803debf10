// Package basis is the plan of the command basis.
//
// Over F_p one task finds the basis. Over the rationals two primes must agree on all its terms. The
// first leaves a trace, whose replays at further primes give the digits. The second gives none, so that
// it can check the reconstructed basis. Normal forms and cofactors are then found from that, exactly.
package basis

import (
	"context"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/bases"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Admit refuses what has no basis, and adds the expressions to reduce to the system's program.
func Admit(ctx context.Context, r *ongoing.Run) error {
	spec, s := r.Spec, r.System
	switch {
	case len(s.OwnParameters()) > 0:
		return job.Refuse("basis takes no parameters: make %s the last variables, and give --order 'block(grevlex(%d), grevlex)', whose basis is also one for generic values of them",
			strings.Join(s.OwnParameters(), ", "), len(s.Variables))
	case len(s.Signs) > 0:
		return job.Refuse("an ideal knows nothing of sign conditions: remove them, or write != where a basis should be saturated")
	case spec.Simple || spec.Split || spec.Shape || spec.Form != nil || spec.Roots != job.DefaultRoots || spec.Method.Deforms():
		return job.Refuse("basis describes no solutions, so the options of solve do not apply to it")
	case spec.Cofactors && len(s.Inequations) > 0:
		return job.Refuse("a saturated basis is no combination of the equations: for --cofactors write t*g = 1 in place of each g != 0 or division by g, with a new variable t, and --eliminate t")
	case spec.Leads && (spec.Cofactors || spec.Certify || len(spec.Reduce) > 0):
		return job.Refuse("--reduce, --cofactors and --certify need the whole basis: leave out --leads")
	}
	if _, err := settingOf(r); err != nil {
		return err
	}
	for _, expression := range spec.Reduce {
		extended, node, err := reader.ParseExpressionContext(ctx, r.System, "--reduce", expression)
		if err != nil {
			return err
		}
		r.System, r.Reduce = extended, append(r.Reduce, node)
	}
	return nil
}

// settingOf takes the order of the text where the job gives none.
func settingOf(r *ongoing.Run) (bases.Setting, error) {
	order := r.Spec.MonomialOrder
	if order == "" {
		order = r.System.Order
		if _, err := ordering.Parse(order, r.System.Variables); err != nil {
			return bases.Setting{}, job.Refuse("the order of the text cannot be taken, so give one with --order: %v", err)
		}
	}
	return bases.Question{Order: order, Eliminated: r.Spec.Eliminated}.Read(bases.RingOf(r.System))
}

// Compute fills in the answer.
func Compute(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	setting, err := settingOf(r)
	if err != nil {
		return err
	}
	question, find := setting.Question(), overRationals
	if r.System.Characteristic != 0 {
		find = overPrimeField
	}
	image, err := find(ctx, r, kinds.BasisArgs{Question: question, Leads: r.Spec.Leads, Hilbert: r.Spec.Hilbert})
	if err != nil {
		return err
	}
	answer.Basis = &result.ReducedBasis{Order: question.Order, Eliminated: question.Eliminated, Leads: r.Spec.Leads,
		Elements: image.Elements, Degree: image.Measures.Degree, Hilbert: image.Measures.Hilbert}
	answer.Dimension, answer.Checked = image.Measures.Dimension, checked(r)
	if degree, err := strconv.Atoi(image.Measures.Degree); err == nil {
		answer.Degree = degree
	}
	if err := addCombinations(ctx, r, answer); err != nil || !r.Spec.Certify {
		return err
	}
	return prove(ctx, r, answer)
}

// prove proves what it can. A claim that it refutes is an error; one that it cannot settle keeps its standing.
func prove(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	r.Report("proving the basis", 0, "")
	encoded, err := answer.MarshalBinary()
	if err != nil {
		return err
	}
	slots, err := r.Slots(ctx)
	if err != nil {
		return err
	}
	admit := func(c result.Checked) error { return call.Fits(c.Solutions.How != "" && c.Complete.How != "") }
	proof, err := call.Unchecked(ctx, r.Executor, kinds.ProveBasis, struct{}{}, slots, admit, r.Input, task.NewBlob(encoded))
	settled := func(before, e result.Evidence) result.Evidence {
		if !e.Proved {
			e.How = before.How + "; not proved, since " + e.How
		}
		return e
	}
	answer.Checked = result.Checked{Solutions: settled(answer.Checked.Solutions, proof.Solutions), Complete: settled(answer.Checked.Complete, proof.Complete)}
	return err
}

func checked(r *ongoing.Run) result.Checked {
	solutions := "the reconstructed basis was compared with one computed from scratch modulo a fresh prime"
	complete := "two independent primes agreed on every term"
	if r.System.Characteristic != 0 {
		solutions, complete = "random combinations of the critical pairs reduced to zero", "it was computed from the equations in their own field"
	} else if r.Spec.Leads {
		solutions, complete = "the basis was computed from scratch modulo two independent primes", "both agreed on every leading monomial"
	}
	return result.Checked{Solutions: result.Evidence{How: solutions}, Complete: result.Evidence{How: complete}}
}

// heavy is the weight of a chore on a basis, whose cost no size bounds.
const heavy = 1 << 30

// addCombinations adds the normal forms and the cofactors, if they are wanted.
func addCombinations(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	b := answer.Basis
	known := kinds.KnownBasis{Basis: b, Expressions: r.Reduce, Seed: r.Rand.Uint64()}
	if len(r.Reduce) > 0 {
		r.Report("reducing", 0, "")
		remainders, err := ongoing.Do(ctx, r, kinds.Remainders, r.System, known, heavy)
		if err != nil {
			return err
		}
		for i, remainder := range remainders {
			b.Reductions = append(b.Reductions, result.Reduction{Expression: r.Spec.Reduce[i], Remainder: remainder})
		}
	}
	if !r.Spec.Cofactors {
		return nil
	}
	r.Report("finding the cofactors", 0, "")
	cofactors, err := ongoing.Do(ctx, r, kinds.Cofactors, r.System, known, heavy)
	if err != nil {
		return err
	}
	elements := len(b.Elements.Rows)
	b.Cofactors = append([][]result.RationalPoly{}, cofactors[:elements]...)
	for i := range b.Reductions {
		b.Reductions[i].Cofactors = cofactors[elements+i]
	}
	answer.Checked.Complete = result.Evidence{Proved: true, How: "the cofactors were multiplied out exactly"}
	return nil
}
