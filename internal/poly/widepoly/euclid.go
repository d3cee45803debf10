package widepoly

// A transition takes two remainders of Euclid's algorithm to two later ones.
type transition [2][2]Poly

func (r Ring) dot(row [2]Poly, a, b Poly) Poly { return r.Add(r.Mul(row[0], a), r.Mul(row[1], b)) }

// euclid returns the transition from a and b, of a smaller degree, to the first pair whose second has a degree
// below deg a − fall. The quotients up to there depend only on the top 2·fall + 1 coefficients, so half
// the way is found from half of those (Knuth, 1970; Schönhage, 1971).
func (r Ring) euclid(a, b Poly, fall int) transition {
	if len(b) == 0 || r.Degree(b) < r.Degree(a)-fall {
		return transition{{r.F.One(), nil}, {nil, r.F.One()}}
	}
	shift := max(0, r.Degree(a)-2*fall)
	a, b = r.high(a, shift), r.high(b, shift)
	floor, first := r.Degree(a)-fall, r.euclid(a, b, fall/2)
	a, b = r.dot(first[0], a, b), r.dot(first[1], a, b)
	if len(b) == 0 || r.Degree(b) < floor {
		return first
	}
	q, rest := r.DivRem(a, b)
	first = transition{first[1], {r.Sub(first[0][0], r.Mul(q, first[1][0])), r.Sub(first[0][1], r.Mul(q, first[1][1]))}}
	if len(rest) == 0 || r.Degree(rest) < floor {
		return first
	}
	second := r.euclid(b, rest, r.Degree(b)-floor)
	var whole transition
	for i, row := range second {
		whole[i] = [2]Poly{r.dot(row, first[0][0], first[1][0]), r.dot(row, first[0][1], first[1][1])}
	}
	return whole
}

// GCD is monic, or zero.
func (r Ring) GCD(a, b Poly) Poly {
	if len(b) == 0 {
		return r.Monic(a)
	}
	_, a = r.DivRem(a, b)
	return r.Monic(r.dot(r.euclid(b, a, r.Degree(b))[0], b, a))
}

// Fraction returns the fraction that is b modulo a, with a numerator of at most that degree and the least
// denominator. It is not scaled. The degree of b is below that of a.
func (r Ring) Fraction(a, b Poly, degree int) (numerator, denominator Poly) {
	row := r.euclid(a, b, r.Degree(a)-degree-1)[1]
	return r.dot(row, a, b), row[1]
}

// Generator returns the monic polynomial of the shortest recurrence of a sequence, which has
// at least twice as many terms as that has degree.
func (r Ring) Generator(sequence []uint64) Poly {
	n := r.F.Len(sequence)
	return r.Monic(r.euclid(r.Monomial(n), r.Trim(r.F.Reversed(sequence, n)), n/2)[1][1])
}

// Resultant returns the product of the values of b at the roots of a monic polynomial, in quadratic time.
func (r Ring) Resultant(a, b Poly) []uint64 {
	resultant := r.F.One()
	for r.Degree(a) > 0 {
		if _, b = r.DivRem(b, a); len(b) == 0 {
			return r.F.Make(1)
		}
		resultant = r.F.Scaled(resultant, r.F.Power(r.Lead(b), uint64(r.Degree(a))))
		if r.Degree(a)*r.Degree(b)%2 == 1 {
			resultant = r.F.Negated(resultant)
		}
		a, b = r.Monic(b), a
	}
	return resultant
}
