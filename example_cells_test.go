package resolvent_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/resolvent/resolvent"
)

func ExampleCases() {
	system, err := resolvent.Parse("example", []byte("params a, b\na*x^2 = b"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Cases(context.Background(), system, resolvent.Options{MaxCells: 100})
	if err != nil {
		log.Fatal(err)
	}
	for _, cell := range answer.Cells() {
		fmt.Println("zero", cell.Zero, "nonzero", cell.Nonzero, "dimension", cell.Dimension, "solutions", cell.Distinct)
	}
	// Output:
	// zero [] nonzero [a b] dimension 0 solutions 2
	// zero [b] nonzero [a] dimension 0 solutions 1
	// zero [a] nonzero [b] dimension -1 solutions 0
	// zero [a b] nonzero [] dimension 1 solutions 0
}

func ExampleFactor() {
	system, err := resolvent.Parse("example", []byte("(x^2 + y^2)*(x - 1)^3"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Factor(context.Background(), system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range answer.Cells()[0].Factors {
		fmt.Printf("(%s)^%d for each root of %s\n", f.Polynomial, f.Multiplicity, f.Conjugates.Extension)
	}
	// Output:
	// (y*alpha+x)^1 for each root of alpha^2+1
	// (x-1)^3 for each root of alpha
}

func ExampleDecompose() {
	system, err := resolvent.Parse("example", []byte("x*z = 0, y*z = 0"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Decompose(context.Background(), system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range answer.Cells()[0].Components {
		fmt.Println("dimension", c.Dimension, c.Equations)
	}
	// Output:
	// dimension 2 [z]
	// dimension 1 [x y]
}

func ExampleSpecialize() {
	system, err := resolvent.Parse("example", []byte("params p, q\nx^3 + p*x + q"))
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	cases, err := resolvent.Cases(ctx, system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	values := map[string]*big.Rat{"p": big.NewRat(-3, 4), "q": big.NewRat(1, 4)}
	cell, err := cases.CellAt(values)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system.Parameters(), "is a zero of", cases.Cells()[cell].Zero)
	answer, err := resolvent.Specialize(ctx, cases, values, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	boxes, _ := answer.Real()
	for _, box := range boxes {
		fmt.Println("x =", box.Re[0].Lo.RatString(), "of multiplicity", box.Multiplicity)
	}
	// Output:
	// [p q] is a zero of [4*p^3+27*q^2]
	// x = -1 of multiplicity 1
	// x = 1/2 of multiplicity 2
}
