package mpoly

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
)

// Format returns the canonical text of a polynomial, like "3*a^2*b-1".
func (r Ring) Format(a Poly) string { return string(r.Append(nil, a)) }

// Append appends what Format returns.
func (r Ring) Append(text []byte, a Poly) []byte {
	if a.IsZero() {
		return append(text, '0')
	}
	for i, c := range a.Coefficients {
		monomial := a.Monomial(i)
		if i > 0 && c.Sign() > 0 {
			text = append(text, '+')
		}
		written := c.BitLen() > 1 || Degree(monomial) == 0
		if written {
			text = c.Append(text, 10)
		} else if c.Sign() < 0 {
			text = append(text, '-')
		}
		for j, e := range monomial {
			if e == 0 {
				continue
			}
			if written {
				text = append(text, '*')
			}
			if text, written = append(text, r.Names[j]...), true; e > 1 {
				text = strconv.AppendUint(append(text, '^'), uint64(e), 10)
			}
		}
	}
	return text
}

// Parse reads a polynomial with integer coefficients, in any notation that the
// reader takes.
func (r Ring) Parse(ctx context.Context, text string) (Poly, error) {
	a, denominator, err := r.ParseRational(ctx, text)
	if err == nil && denominator.BitLen() > 1 {
		return Poly{}, fmt.Errorf("the polynomial %.40q has coefficients that are not integers", text)
	}
	return a, err
}

// ParseRational is Parse for a polynomial whose coefficients may be fractions.
func (r Ring) ParseRational(ctx context.Context, text string) (numerator Poly, denominator *big.Int, err error) {
	if a, ok := r.parseCanonical(text); ok {
		return a, big.NewInt(1), nil
	}
	empty, err := system.NewBuilderModulo(r.Names, nil, r.Modulus()).System()
	if err != nil {
		return Poly{}, nil, err
	}
	s, node, err := reader.ParseExpression(empty, "polynomial", text)
	if err != nil {
		return Poly{}, nil, err
	}
	expanded, err := s.Expand(ctx, []system.Node{node})
	if err != nil {
		return Poly{}, nil, err
	}
	return Numerator(expanded[0]), expanded[0].Denominator, nil
}

// Numerator returns an expansion without its denominator.
func Numerator(p system.Polynomial) Poly { return Poly{p.Exponents, p.Coefficients} }

// Build writes a polynomial into a program, given the nodes of its names.
func (a Poly) Build(b *system.Builder, names []system.Node) system.Node {
	sum := b.Int(0)
	for i, c := range a.Coefficients {
		term := b.Constant(new(big.Rat).SetInt(c))
		for j, e := range a.Monomial(i) {
			term = b.Mul(term, b.Pow(names[j], int64(e)))
		}
		sum = b.Add(sum, term)
	}
	return sum
}

// System returns the system whose variables are the names of the ring, with these equations.
func (r Ring) System(equations []Poly) (*system.System, error) {
	b := system.NewBuilderModulo(r.Names, nil, r.Modulus())
	names, nodes := b.Variables(), make([]system.Node, len(equations))
	for i, a := range equations {
		nodes[i] = a.Build(b, names)
	}
	return b.WithEquations(nodes)
}
