package resolvent_test

import (
	"context"
	"fmt"

	"github.com/resolvent/resolvent"
)

func ExampleResult_FieldPoints() {
	s, _ := resolvent.Parse("in", []byte("(2*x^2 - 1)*(x^2 - 3), y = x + sqrt(2)"))
	r, _ := resolvent.Solve(context.Background(), s, resolvent.Options{Roots: "field"})
	points, _ := r.FieldPoints()
	fmt.Println(r.Distinct(), r.Field())
	for _, p := range points {
		fmt.Println(p.Values)
	}
	// Output:
	// 4 [{sqrt(2) sqrt(2)^2-2}]
	// [-1/2*sqrt(2) 1/2*sqrt(2)]
	// [1/2*sqrt(2) 3/2*sqrt(2)]
}

func ExampleSpecializeIn() {
	ctx := context.Background()
	s, _ := resolvent.Parse("in", []byte("char 7\nparams u\nx^2 = u"))
	formula, _ := resolvent.Solve(ctx, s, resolvent.Options{})
	r, _ := resolvent.SpecializeIn(ctx, formula, []string{"w^2 + 1"}, map[string]string{"u": "w + 2"}, resolvent.Options{})
	resolution, _ := r.Algebraic()
	fmt.Println(resolution.Over, resolution.Q)
	// Output: [{w w^2+1}] [6*w+5 0 1]
}
