package resolvent_test

import (
	"context"
	"fmt"
	"log"

	"github.com/resolvent/resolvent"
)

func ExampleClassify() {
	system, err := resolvent.Parse("example", []byte("params p, q\nx^3 + p*x + q"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := resolvent.Classify(context.Background(), system, resolvent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c, _ := answer.Classification()
	fmt.Println(c.Border, c.Regions)
	// Output: [4*p^3+27*q^2] [{[1/1 0/1] 1} {[-1/1 0/1] 3}]
}
