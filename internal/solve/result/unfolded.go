package result

import "slices"

// Unfolded returns the result as it would be if its generators were ordinary names: the last variables of a Basis, and otherwise the
// last parameters, with what is Algebraic as a Formula too. That is the form in which its polynomials are read and written.
func (r *Result) Unfolded() *Result {
	unfolded := *r
	switch a := r.Algebraic; {
	case len(r.Field) > 0 && slices.Contains(slices.Concat(r.Variables, r.Parameters), r.Field[0].Name):
		return r // it is unfolded already
	case a != nil:
		unfolded.Parameters = a.Over.Names()
		unfolded.Formula = &Formula{Weights: a.Form, Q: a.Q, V: a.V, Factors: a.Factors, Split: a.Split, Eliminant: a.Eliminant}
	case r.Field == nil:
		return r
	case r.Basis != nil:
		unfolded.Variables = slices.Concat(r.Variables, r.Field.Names())
	case r.Formula != nil || r.Partition != nil:
		unfolded.Parameters = slices.Concat(r.Parameters, r.Field.Names())
	}
	return &unfolded
}
