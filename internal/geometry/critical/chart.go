package critical

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// chooseChart sets the chart, its minor and the equations. Best is a chart that generates the ideal
// together with the linear equations: then only singular points are irregular, and Lagrange's system
// is square. The equations that the prime came from often are one.
func (v *Stratum) chooseChart(ctx context.Context, prime *ideal.Ideal, span span, origin []mpoly.Poly) error {
	codimension := len(span.free) - prime.Dimension()
	candidates := prime.Elements[len(span.equations):]
	if own := slices.DeleteFunc(span.restrict(origin...), mpoly.Poly.IsZero); len(own) == codimension && codimension > 1 {
		if whole, err := generates(ctx, prime, slices.Concat(span.equations, own)); err != nil {
			return err
		} else if whole {
			candidates = own
		}
	}
	found := noMinors(prime.Ring)
	v.Minor = prime.Ring.Int(1)
	for _, f := range candidates {
		if len(v.Chart) == codimension {
			break
		}
		larger, err := found.extend(ctx, prime.Ring, f)
		if err != nil {
			return err
		}
		for _, minor := range larger.values() {
			if vanishes, err := prime.HasAny(ctx, minor); err != nil {
				return err
			} else if !vanishes {
				v.Chart, v.Minor, found = append(v.Chart, f), minor, larger
				break
			}
		}
	}
	if len(v.Chart) < codimension {
		return errors.New("the Jacobian of a prime ideal has too low a rank: run again with another --seed, and report the input if this repeats")
	}
	v.Equations = slices.Concat(span.equations, v.Chart)
	if len(candidates) == codimension {
		return nil
	}
	whole, err := generates(ctx, prime, v.Equations)
	if !whole {
		v.Equations = prime.Elements
	}
	return err
}

// generates reports whether some members of an ideal generate it.
func generates(ctx context.Context, a *ideal.Ideal, members []mpoly.Poly) (bool, error) {
	leads, err := groebner.Leads(ctx, a.Ring, groebner.Order{}, members)
	return slices.EqualFunc(leads, a.Elements, func(lead []uint16, g mpoly.Poly) bool { return slices.Equal(lead, g.Monomial(0)) }), err
}

// minors are the maximal minors of a Jacobian that are not zero. A key has a byte for each
// variable, which is 1 for the columns of the minor.
type minors map[string]mpoly.Poly

// noMinors are those of a matrix without rows.
func noMinors(ring mpoly.Ring) minors {
	return minors{string(make([]byte, len(ring.Names))): ring.Int(1)}
}

func jacobianMinors(ctx context.Context, ring mpoly.Ring, rows []mpoly.Poly) (m minors, err error) {
	m = noMinors(ring)
	for _, f := range rows {
		if m, err = m.extend(ctx, ring, f); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// extend puts the gradient of f on top of the matrix, and expands along that row.
func (m minors) extend(ctx context.Context, ring mpoly.Ring, f mpoly.Poly) (minors, error) {
	larger := minors{}
	for column := range ring.Names {
		entry := ring.Derivative(f, column)
		for columns, minor := range m {
			if entry.IsZero() || columns[column] == 1 {
				continue
			}
			term, err := ring.MulContext(ctx, entry, minor)
			if err != nil {
				return nil, err
			}
			key := []byte(columns)
			for _, before := range key[:column] {
				if before == 1 {
					term = ring.Neg(term)
				}
			}
			key[column] = 1
			larger[string(key)] = ring.Add(larger[string(key)], term)
		}
	}
	maps.DeleteFunc(larger, func(_ string, minor mpoly.Poly) bool { return minor.IsZero() })
	return larger, ctx.Err()
}

// values returns the minors, the plainest first.
func (m minors) values() []mpoly.Poly {
	all := slices.SortedFunc(maps.Values(m), mpoly.Compare)
	slices.SortStableFunc(all, mpoly.PlainerFirst)
	return all
}
