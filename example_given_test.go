package resolvent_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/resolvent/resolvent"
)

func ExampleFromParts() {
	ctx := context.Background()
	curve, err := resolvent.Parse("example", []byte("params e\ny^3 = e^2*(1 + y)"))
	if err != nil {
		log.Fatal(err)
	}
	branches, err := resolvent.Branches(ctx, curve, nil, 1, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var parts bytes.Buffer
	if err := branches.Write(ctx, &parts, "json"); err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.FromParts(ctx, curve, parts.Bytes(), resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Distinct(), "solutions for generic e")
	// Output: 3 solutions for generic e
}

func ExampleResult_Chart() {
	system, err := resolvent.Parse("example", []byte("vars x, y, z\nx^2 + y^2 = z^2\nx^2 + y^2 = 4*z^2"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Solve(context.Background(), system, resolvent.Options{Projective: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Projective(), answer.Distinct(), answer.Degree(), answer.Chart())
	// Output: true 2 4 [0 1 0]
}

func ExampleResult_Outer() {
	system, err := resolvent.Parse("example", []byte("x^2 + x*y + y^2 = 7\nx^2*y + x*y^2 = 6"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Solve(context.Background(), system, resolvent.Options{Inner: []string{"x + y", "x*y"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Outer())
	// Output: [y1 y2] [y1^2-y2-7 y1*y2-6]
}
