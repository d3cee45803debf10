// Tables times solve --table on random rows, beside one call of solve for each row, and prints
// Markdown. It takes files of systems with parameters, or else has some of its own. The rows that
// it also solves alone must list the same boxes both ways.
package main

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
	"github.com/resolvent/resolvent/internal/input/reader"
)

//go:embed systems
var systems embed.FS

// rowsAlone is how many of the first rows are also solved by a call each.
const rowsAlone = 20

func main() {
	s := timing.NewSession(5 * time.Minute)
	rows := flag.Int("rows", 1000, "the `number` of rows")
	timing.Main(func(ctx context.Context, dir string) error {
		if s.Against != "" {
			return errors.New("this benchmark times one build: name it with -resolvent")
		}
		if err := s.Begin(ctx, dir); err != nil {
			return err
		}
		files, read := flag.Args(), os.ReadFile
		if len(files) == 0 {
			files, _ = fs.Glob(systems, "systems/*")
			read = systems.ReadFile
		}
		fmt.Printf("\n| System | Solutions | A row alone | A row of %d | Ratio | Memory |\n|---|--:|--:|--:|--:|--:|\n", *rows)
		for _, file := range files {
			text, err := read(file)
			if err == nil {
				err = measure(ctx, s, strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)), string(text), max(*rows, rowsAlone))
			}
			if err != nil {
				return fmt.Errorf("%s: %w", file, err)
			}
		}
		return nil
	})
}

// An answer is what the two ways must agree on.
type answer struct {
	Degree int
	Real   []struct{ Re [][2]string }
}

// randomRows returns a table of decimals between 1/2 and 3/2, and the assignments of its first rows.
func randomRows(names []string, count int) (table string, first [][]string) {
	rng, lines := rand.New(rand.NewPCG(1, 1)), []string{strings.Join(names, ",")}
	for i := range count {
		var cells, assignments []string
		for k, name := range names {
			cells = append(cells, fmt.Sprintf("%.6f", 0.5+rng.Float64()))
			assignments = append(assignments, name+"="+cells[k])
		}
		if lines = append(lines, strings.Join(cells, ",")); i < rowsAlone {
			first = append(first, assignments)
		}
	}
	return strings.Join(lines, "\n"), first
}

// run times a command, and returns the answers that it wrote.
func run(ctx context.Context, s *timing.Session, words []string) (m timing.Measurement, answers []answer, err error) {
	if m, _, err = timing.Run(ctx, s.Timeout, words); err != nil {
		return m, nil, err
	} else if m.Overran {
		return m, nil, errors.New("it ran out of time")
	}
	file, err := os.Open(s.Output())
	if err != nil {
		return m, nil, err
	}
	defer file.Close()
	for decoder := json.NewDecoder(file); err == nil && decoder.More(); {
		answers = append(answers, answer{})
		err = decoder.Decode(&answers[len(answers)-1])
	}
	return m, answers, err
}

func measure(ctx context.Context, s *timing.Session, name, text string, rows int) error {
	system, err := reader.Parse(name, []byte(text), reader.Options{})
	if err != nil {
		return err
	}
	table, first := randomRows(system.Parameters, rows)
	input, errInput := s.Write("system", text)
	tableFile, errTable := s.Write("rows", table)
	if err := errors.Join(errInput, errTable, timing.Rest(ctx, s.Pause)); err != nil {
		return err
	}
	together, answers, err := run(ctx, s, append(s.Words(s.Resolvent, "solve", input), "--table", tableFile))
	if err != nil || len(answers) != rows {
		return fmt.Errorf("the table has %d answers: %w", len(answers), err)
	}
	var alone time.Duration
	for i, assignments := range first {
		m, one, err := run(ctx, s, append(s.Words(s.Resolvent, "solve", input), assignments...))
		if err != nil {
			return err
		} else if !reflect.DeepEqual(one, answers[i:i+1]) {
			return fmt.Errorf("row %d differs from its instance alone", i+1)
		}
		alone += m.Wall
	}
	eachAlone, each := 1000*alone.Seconds()/rowsAlone, 1000*together.Wall.Seconds()/float64(rows)
	fmt.Printf("| %s | %d | %.1f ms | %.2f ms | %.0f× | %.0f MB |\n", name, answers[0].Degree, eachAlone, each, eachAlone/each, float64(together.Peak)/1e6)
	return nil
}
