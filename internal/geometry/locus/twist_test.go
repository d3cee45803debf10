package locus

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
)

func TestEliminationAgreesWithTraces(t *testing.T) {
	for _, base := range []string{"0", "a^2-b^3-1", "a^2-2, b-a"} {
		p := baseOf(t, 101, "a b", base).over("x", "y")
		for _, system := range []string{"x^2-a*y-1, y^2-b*x", "(x-a)^2*(x-1), (y-b)^2", "x^2-1, y^2-1"} {
			f := p.fibre(parsed(t, p.ring, system)...)
			want, _ := f.resolveByTraces(2, false)
			got, resolved := f.resolveAmong(2, p.candidates(2, maxForms, 0, nil))
			same := resolved && slices.Equal(got.form, want.form) && slices.EqualFunc(got.factors, want.factors, func(g, h power) bool {
				return g.multiplicity == h.multiplicity && got.proportional(g.polynomial, h.polynomial)
			})
			for j := 0; same && j < len(got.v); j++ {
				same = got.vanishes(got.ring.Sub(got.ring.Mul(got.v[j], want.q), got.ring.Mul(want.v[j], got.q)))
			}
			if !same {
				t.Errorf("the resolutions of %s differ where %s vanishes", system, base)
			}
		}
	}
}

func TestSquarefreeFindsPlantedRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []uint64{2, 3} {
		for _, base := range []string{"0", "a^2+a*b-b^3-1"} {
			l := baseOf(t, p, "a b", base).line(root)
			f, want := l.ring.Int(1), l.ring.Int(1)
			for _, g := range l.ring.Import(l.over("T").ring.With(l.ring.Names), parsed(t, l.over("T").ring, "T-a, b*T-1, T^2+T+a*b")...) {
				f, want = l.ring.Mul(f, l.ring.Pow(g, 1+rng.IntN(4))), l.ring.Mul(want, g)
			}
			if got := l.squarefree(l.reduced(f)); !l.proportional(got, l.reduced(want)) {
				t.Errorf("modulo %d where %s vanishes, got %s", p, base, l.ring.Format(got))
			}
			if separably(func() { l.squarefree(l.ring.Sub(l.ring.Pow(l.ring.Name(0), int(p)), l.ring.Name(1))) }) {
				t.Errorf("modulo %d where %s vanishes, a has a root", p, base)
			}
		}
	}
}

func TestSplittingLocusInSmallCharacteristic(t *testing.T) {
	for _, c := range []struct {
		p          uint64
		f, splits  string
		needsDepth bool
	}{
		{2, "x^2+x*y+y^2+a", "a", false},
		{3, "a*x^3+y^2+x", "a", false}, // which only loses degree
		{2, "y^2+a*x^5", "a", true},
		{3, "y^3+a*x^7+x^6", "a", true},
		{2, "y^2+x^3*y+a*x^7", "a", true},
	} {
		p := baseOf(t, c.p, "a", "0").over("x", "y")
		f := parsed(t, p.ring, c.f)[0]
		if p.isAbsolutelyIrreducible(f) == c.needsDepth {
			t.Errorf("modulo %d, Ruppert's own test of %s gives %t", c.p, c.f, c.needsDepth)
		}
		if got := written(p.splittingLocus(f)); got != written(p.zeros(parsed(t, p.baseRing(), c.splits)...)) {
			t.Errorf("modulo %d, %s splits where %s", c.p, c.f, got)
		}
	}
}

func TestBothProbesFindWhereAComponentSplits(t *testing.T) {
	p := baseOf(t, 101, "a", "0").over("x", "y", "z")
	for system, splits := range map[string]string{"x*y-a, z-x^2": "a", "x^2+y^2+z^2-4, z-a": "a^2-4", "x*z-y, x*y-a*z-a": "a"} {
		f := p.fibre(parsed(t, p.ring, system)...)
		holds, suspects := f.staysBirational()
		for _, hole := range p.zeros(parsed(t, p.baseRing(), splits)...) {
			if !holds || !unwind.Must(hole.Within(t.Context(), suspects...)) || !unwind.Must(hole.Within(t.Context(), f.reducibleLocus(nil)...)) {
				t.Errorf("%s splits at %s, and the suspects are %s", system, written([]*ideal.Ideal{hole}), written(suspects))
			}
		}
	}
	if holds, _ := p.fibre(parsed(t, p.ring, "(x*y-1)*(y-a), z-x")...).staysBirational(); holds {
		t.Error("a component over one value of the free variable was overlooked")
	}
}
