package output_test

import (
	"encoding/csv"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/resolvent/resolvent"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func TestCSV(t *testing.T) {
	for _, c := range []struct {
		source  string
		options resolvent.Options
		want    string
	}{
		{"(x^2 - 2)*(3x + 1)^2, 8y = 1, x < 1", resolvent.Options{}, "status,multiplicity,x,y\nok,1,-1.414213562373095,0.125\nok,2,-0.3333333333333333,0.125\n"},
		{"x^2 = 2, x > 0", resolvent.Options{Precision: 80}, "status,multiplicity,x\nok,1,1.41421356237309504880169\n"},
		{"x^2 = -4", resolvent.Options{Roots: "complex", Show: []string{"-x", "1/(x^2 + 4)"}},
			"status,multiplicity,x,im(x),'-x,im(-x),1/(x^2 + 4),im(1/(x^2 + 4))\nok,1,0,2,0,-2,undefined,undefined\nok,1,0,-2,0,2,undefined,undefined\n"},
		{"x^2 = -1", resolvent.Options{}, "status,multiplicity,x\nnone,,\n"},
		{"x = 1, x = 2", resolvent.Options{Show: []string{"x"}}, "status,multiplicity,x,x_\nnone,,,\n"},
		{"vars status, a[1,2]\nstatus*a[1,2] = 1", resolvent.Options{}, "status,multiplicity,status_,\"a[1,2]\"\ninfinite,,,\n"},
		{"char 7\nx^3 = x", resolvent.Options{Show: []string{"2/x"}}, "status,multiplicity,x,2/x\nok,1,0,undefined\nok,1,1,2\nok,1,6,5\n"},
	} {
		if got := written(t, c.source, "", c.options, "csv"); got != c.want {
			t.Errorf("%q gives\n%swant\n%s", c.source, got, c.want)
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	format, _ := output.Lookup("csv")
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-1/2": "'-1/2", "@SUM(A1)": "'@SUM(A1)", "\t=1": "'\t=1", " =1": "' =1", "＝1": "'＝1", "a;=1": "a;'=1",
		"-1.5e-3": "-1.5e-3", "+2": "+2", "a-b": "a-b", `say "a, b"`: `say "a, b"`,
	} {
		var sheet strings.Builder
		table := &result.Result{Table: &result.Table{Columns: []string{text}, Parameters: []int{-1}}}
		batch := &result.Batch{Rows: []result.Row{{Result: &result.Result{Dimension: -1}, Cells: []string{text}}}}
		if err := (&output.TableWriter{Format: format, To: &sheet}).Write(t.Context(), table, batch); err != nil {
			t.Fatal(err)
		}
		lines, err := csv.NewReader(strings.NewReader(sheet.String())).ReadAll()
		if err != nil || lines[0][1] != want || lines[1][1] != want {
			t.Errorf("%q is written as %q: %v", text, lines, err)
		}
	}
}

func BenchmarkBoxes(b *testing.B) {
	r := &result.Result{Listing: &result.Listing{Precision: 64}}
	unit := new(big.Int).Lsh(big.NewInt(1), 68)
	for k := range int64(4096) {
		lo := new(big.Int).Lsh(big.NewInt(1e15+k*1234567891), 17)
		sides := make(result.Intervals, 13)
		for i := range sides {
			sides[i] = result.Interval{Lo: result.Fraction(new(big.Int).Sub(lo, big.NewInt(1)), unit), Hi: result.Fraction(new(big.Int).Add(lo, big.NewInt(1)), unit)}
		}
		r.Listing.Complex = append(r.Listing.Complex, result.Solution{Multiplicity: 1, Re: sides, Im: sides})
	}
	for _, name := range []string{"json", "csv"} {
		b.Run(name, func(b *testing.B) {
			format, _ := output.Lookup(name)
			for b.Loop() {
				if err := format.Write(b.Context(), io.Discard, r, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
