package verify

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// checkForm makes sure that the result has the parts it should, of the right
// sizes. The later steps rely on that.
func (t *trial) checkForm(context.Context) error {
	r := t.claim
	solved := r.Resolution != nil || r.Listing != nil
	switch {
	case r.Dimension != 0 && (solved || r.Degree != 0 || r.Distinct != 0 || len(r.Multiplicities) > 0):
		return reject("it counts or describes solutions, but its dimension is %d", r.Dimension)
	case r.Eliminant != nil && r.Keep == "":
		return reject("it has an eliminant, but no expression")
	case r.Keep != "" && solved:
		return reject("it is both an elimination and a resolution")
	case r.Dimension == 0 && r.Keep == "" && r.Resolution == nil && (r.Characteristic == 0 || r.NoResolution == ""):
		return reject("it has no resolution")
	case r.Listing != nil && !listingFits(r.Listing, r.Characteristic):
		return reject("its list of solutions is not of the kind for characteristic %d", r.Modulus())
	case r.Characteristic != 0 && !reduced(slices.Concat(polynomials(r)...), r.Modulus()):
		return reject("a coefficient is not between 0 and %d", new(big.Int).Sub(r.Modulus(), big.NewInt(1)))
	case slices.ContainsFunc(polynomials(r), func(p result.Polynomial) bool { return len(p) > 0 && p[len(p)-1].Sign() == 0 }):
		return reject("a leading coefficient is zero")
	case r.Resolution == nil:
		return nil
	}
	return checkSizes(r)
}

func listingFits(l *result.Listing, characteristic uint64) bool {
	if characteristic == 0 {
		return l.Points == nil
	}
	return l.Real == nil && l.Complex == nil
}

func reduced(coefficients []*big.Int, p *big.Int) bool {
	return !slices.ContainsFunc(coefficients, func(c *big.Int) bool { return c.Sign() < 0 || c.Cmp(p) >= 0 })
}

func checkSizes(r *result.Result) error {
	s, n := r.Resolution, len(r.Variables)
	switch {
	case r.Distinct < 1 || len(s.Q)-1 != r.Distinct:
		return reject("q has degree %d, but %d distinct solutions are claimed", len(s.Q)-1, r.Distinct)
	case len(s.Lengths()) != n || len(s.Form) != n:
		return reject("the resolution does not have a numerator and a coefficient of the form for each of %d variables", n)
	case slices.ContainsFunc(s.Lengths(), func(length int) bool { return length >= len(s.Q) }):
		return reject("a numerator does not have a lower degree than q")
	}
	return nil
}

// polynomials lists all that a result holds in memory.
func polynomials(r *result.Result) []result.Polynomial {
	all := []result.Polynomial{r.Eliminant}
	for _, m := range r.Multiplicities {
		all = append(all, m.Factor)
	}
	if s := r.Resolution; s != nil {
		all = append(append(all, s.Q), s.V...)
	}
	for _, c := range r.Split {
		all = append(append(all, c.Resolution.Q), c.Resolution.V...)
	}
	if s := r.Shape; s != nil {
		all = append(append(all, s.Q, s.Denominators), s.Numerators...)
	}
	return all
}
