package resolvent_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/resolvent/resolvent"
)

func ExampleSolve() {
	system, err := resolvent.Parse("example", []byte("x = y + 1, y^2 = 2"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Solve(context.Background(), system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Distinct(), "solutions in", system.Variables())
	if r, ok := answer.Resolution(); ok {
		fmt.Println("q:", r.Q, "v:", r.V)
	}
	// Output:
	// 2 solutions in [x y]
	// q: [-2 0 1] v: [[4 2] [4]]
}

func ExampleEliminate() {
	system, err := resolvent.Parse("example", []byte("x^2 = 2, y^2 = 3"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Eliminate(context.Background(), system, "x + y", resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Eliminant())
	// Output: [1 0 -10 0 1]
}

func ExampleResult_Write() {
	system, err := resolvent.Parse("example", []byte("2x = 1, y^2 = 9"))
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	answer, err := resolvent.Solve(ctx, system, resolvent.Options{Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	if err := answer.Write(ctx, os.Stdout, "msolve-real"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [0, [1,
	// [[[1 / 2^1, 1 / 2^1], [-3, -3]], [[1 / 2^1, 1 / 2^1], [3, 3]]]
	// ]]:
}

func ExampleInputError() {
	_, err := resolvent.Parse("example", []byte("x^2 = 2\ny = sin(x)"))
	if fault, ok := errors.AsType[*resolvent.InputError](err); ok {
		fmt.Println(fault.Line, fault.Column, errors.Is(err, resolvent.ErrInput))
	}
	// Output: 2 5 true
}

func ExampleResult_Real() {
	for _, source := range []string{"x^4 = 4\n3y = 1", "char 7\nx^4 = 4\n3y = 1"} {
		system, err := resolvent.Parse("example", []byte(source))
		if err != nil {
			log.Fatal(err)
		}
		answer, err := resolvent.Solve(context.Background(), system, resolvent.Options{Roots: "complex"})
		if err != nil {
			log.Fatal(err)
		}
		boxes, _ := answer.Real()
		for _, box := range boxes {
			fmt.Println(box.Re[0].Lo.FloatString(10), box.Re[1].Lo)
		}
		all, _ := answer.Complex()
		points, _ := answer.Points()
		fmt.Println(len(all), "boxes, and the points", points)
	}
	// Output:
	// -1.4142135624 1/3
	// 1.4142135624 1/3
	// 4 boxes, and the points []
	// 0 boxes, and the points [{1 [3 5]} {1 [4 5]}]
}
