package resolvent_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"sync"

	"github.com/resolvent/resolvent"
	"github.com/resolvent/resolvent/coordinator"
	"github.com/resolvent/resolvent/worker"
)

// This starts a cluster of its own, as `resolvent up` and `resolvent worker` would.
func ExampleDial() {
	data, err := os.MkdirTemp("", "resolvent")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(data)
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	ready := make(chan string)
	running.Go(func() {
		err := coordinator.Run(ctx, coordinator.Config{Data: data, Listen: "127.0.0.1:0", Ready: func(url, _ string) { ready <- url }})
		if err != nil {
			log.Fatal(err)
		}
	})
	url := <-ready
	running.Go(func() { worker.Run(ctx, worker.Config{Cluster: url}) })

	cluster, err := resolvent.Dial(ctx, url, resolvent.DialOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer cluster.Close()
	system, _ := resolvent.Parse("circle", []byte("x^2 + y^2 = 5, x*y = 2"))
	answer, err := resolvent.Solve(ctx, system, resolvent.Options{Cluster: cluster})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Degree(), "solutions")

	// A submitted job outlives this process, and any other can fetch its result.
	id, err := cluster.Submit(ctx, system, resolvent.Options{Form: []int64{1, 1}})
	if err != nil {
		log.Fatal(err)
	}
	_, err = cluster.Result(ctx, id)
	fmt.Println("x + y fails to separate them:", errors.Is(err, resolvent.ErrInput))
	// Output:
	// 4 solutions
	// x + y fails to separate them: true
}
