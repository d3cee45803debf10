package resolvent_test

import (
	"context"
	"fmt"
	"log"

	"github.com/resolvent/resolvent"
)

func ExampleSample() {
	system, err := resolvent.Parse("example", []byte("(x^2 - 2)^2 + (x*y - 1)^2"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Sample(context.Background(), system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	boxes, _ := answer.Real()
	sample, _ := answer.Sample()
	fmt.Println(len(boxes), sample.Finite, boxes[1].Re[0].Lo.FloatString(4), len(sample.Exact[1].Q)-1)
	// Output: 2 true 1.4142 2
}

func ExampleCounterexamples() {
	system, err := resolvent.Parse("example", []byte("x*y = 1, x > 0"))
	if err != nil {
		log.Fatal(err)
	}
	for _, claim := range []string{"x + y >= 2", "x + y > 2"} {
		answer, err := resolvent.Counterexamples(context.Background(), system, claim, resolvent.Options{})
		if err != nil {
			log.Fatal(err)
		}
		boxes, _ := answer.Real()
		fmt.Println(claim, len(boxes))
	}
	// Output:
	// x + y >= 2 0
	// x + y > 2 1
}
