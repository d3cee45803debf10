package relative

import (
	"bytes"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

func TestBinaryFieldsAgreeWithTheGeneratorAsAnUnknown(t *testing.T) {
	solved := 0
	for i, equations := range []string{
		"x^2 + a*x*y + z + a^2, y^2 + (a + 1)*x*z + y + 1, z^2 + a^3*x + y*z + a",
		"(x^2 + a*y + 1)^2*(x + a), (y + a)^3 + x",
		"x^3 = a, y^2 + y = a^3, z = 1, y != x",
		"y = (x + a)^3, (y + x)^3*x = 1",
		"x^2, x*y, y^2*(y + a)", // no form generates this algebra
		"x*y = a", "x*y = a, x*y = 1",
		"x*(x^3 + a*y), x*(y^2 + y + a)",
	} {
		for _, minimal := range []string{"a^8 + a^4 + a^3 + a + 1", "a^3 + a + 1", "a^2 + a + 1"} {
			s, err := reader.Parse("test", []byte("char 2\nadjoin "+minimal+"\n"+equations), reader.Options{Extensions: true})
			if err != nil {
				t.Fatal(err)
			}
			k := unwind.Must(tower.Of(t.Context(), s))
			folded := unwind.Must(k.Fold(t.Context(), s))
			for _, q := range []Question{{List: true}, {Split: true, Simple: true}} {
				q.Field, q.Seed = k.Tower, uint64(i)
				got := unwind.Must(solveBinary(t.Context(), 1, k.Itself(), folded, q))
				if got == nil {
					continue
				}
				solved++
				want := unwind.Must(solveByConjugates(t.Context(), 1, k.Itself(), folded, q))
				if !bytes.Equal(unwind.Must(got.MarshalBinary()), unwind.Must(want.MarshalBinary())) {
					t.Errorf("the answers to %s differ where %s = 0, for %+v", equations, minimal, q)
				}
			}
		}
	}
	if solved < 36 {
		t.Errorf("only %d of 48 were solved in the field itself", solved)
	}
}
