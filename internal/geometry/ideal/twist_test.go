package ideal

import (
	"slices"
	"testing"
)

// Over the fractions of s and t, no one element generates the square roots of both.
func TestPrimesOfInseparableCovers(t *testing.T) {
	ring := ringOf("x y z s t", 2)
	for equations, want := range map[string][]string{
		"x^2+s, y^2+t, z":             {"x^2+s, y^2+t, z"},
		"x^2+s, y^2+t, z^2+s*t":       {"x^2+s, y^2+t, z+x*y"},
		"x^2+s, y^2+t, z^2+z+s*t+x*y": {"x^2+s, y^2+t, z+x*y", "x^2+s, y^2+t, z+x*y+1"},
	} {
		f := newSearch(t.Context(), ring).newFibration(ring, []int{3, 4})
		c, err := f.dominantOf(t.Context(), parse(t, ring, equations))
		if err != nil {
			t.Fatal(err)
		}
		var wanted []*Ideal
		for _, prime := range want {
			wanted = append(wanted, idealOf(t, ring, prime))
		}
		got := must(f.primes(t.Context(), c))
		if !slices.EqualFunc(Distinct(got), Distinct(wanted), func(a, b *Ideal) bool { return Compare(a, b) == 0 }) {
			t.Errorf("%s: got %s", equations, describe(got...))
		}
	}
}
