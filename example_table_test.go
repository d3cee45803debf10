package resolvent_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"strings"
	"testing"

	"github.com/resolvent/resolvent"
)

func ExampleSolveTable() {
	system, err := resolvent.Parse("fold", []byte("params a\nx^3 - 3*x = a"))
	if err != nil {
		log.Fatal(err)
	}
	table := resolvent.ReadTable("runs.csv", strings.NewReader("run,a\nlow,1\nedge,2\ntypo,2..5\nhigh,3\n"))
	for row, err := range resolvent.SolveTable(context.Background(), system, table, resolvent.Options{}) {
		if err != nil {
			log.Fatal(err)
		} else if row.Err != nil {
			fmt.Println(row.Labels["run"], "failed")
			continue
		}
		listed, _ := row.Result.Real()
		fmt.Println(row.Labels["run"], row.Values["a"].RatString(), row.Result.Distinct(), len(listed))
	}
	// Output:
	// low 1 3 3
	// edge 2 2 2
	// typo failed
	// high 3 3 1
}

func TestTablesOfValuesAndOfStoredResults(t *testing.T) {
	ctx := t.Context()
	system, _ := resolvent.Parse("root", []byte("params a\nx^2 = a"))
	generic, _ := resolvent.Solve(ctx, system, resolvent.Options{})
	table := resolvent.NewTable([]string{"a"}, [][]*big.Rat{{big.NewRat(1, 4)}, {new(big.Rat)}, {nil}, {big.NewRat(-1, 1)}})
	var counts []int
	for row, err := range resolvent.SolveTable(ctx, system, table, resolvent.Options{}) {
		if err != nil || errors.Is(row.Err, resolvent.ErrInput) != (row.Number == 3) {
			t.Fatal(row, err)
		}
		listed, _ := row.Result.Real()
		counts = append(counts, len(listed))
	}
	for row, err := range resolvent.SpecializeTable(ctx, generic, table, resolvent.Options{}) {
		if _, ok := row.Result.Resolution(); err != nil || !ok {
			t.Fatal(row, err)
		}
		if counts = append(counts, row.Result.Distinct()); row.Number == 2 {
			break
		}
	}
	instance, err := system.At(map[string]*big.Rat{"a": big.NewRat(9, 1)})
	if err != nil {
		t.Fatal(err)
	}
	alone, _ := resolvent.Solve(ctx, instance, resolvent.Options{})
	if got := fmt.Sprint(counts, alone.Distinct()); got != "[2 1 0 0 2 1] 2" {
		t.Errorf("the counts are %s", got)
	}
	for _, err := range resolvent.SolveTable(ctx, instance, table, resolvent.Options{}) {
		if !errors.Is(err, resolvent.ErrInput) {
			t.Errorf("a table without parameters: %v", err)
		}
	}
}
