// Boxes times solve --no-resolution on the files that it is given, beside the exact route and beside
// PHCpack if that is on PATH, and prints Markdown. Every answer is verified, and its boxes must be
// those of the exact route if that ends in time.
package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

type bench struct {
	*timing.Session
	enough   float64
	phc      string
	phcLimit time.Duration
}

func main() {
	b := bench{Session: timing.NewSession(10 * time.Minute)}
	flag.Float64Var(&b.enough, "enough", 0, "stop the exact route once it has taken this many `times` as long; 0 for never")
	flag.StringVar(&b.phc, "phc", "phc", "the `program` of PHCpack; empty for none")
	flag.DurationVar(&b.phcLimit, "phc-timeout", 5*time.Minute, "the `time` after which to stop it")
	timing.Main(func(ctx context.Context, dir string) error {
		if flag.NArg() == 0 {
			return errors.New("usage: go run ./bench/boxes [flags] FILE...; -against names the build whose exact route is timed")
		}
		if err := b.Begin(ctx, dir); err != nil {
			return err
		}
		fmt.Print("\n| System | --no-resolution | Memory | Exact route | Memory | Gain | phc -b | It found |\n|---|--:|--:|--:|--:|--:|--:|--:|\n")
		for _, file := range flag.Args() {
			if err := b.row(ctx, file); err != nil {
				return fmt.Errorf("%s: %w", file, err)
			}
		}
		return nil
	})
}

func (b bench) row(ctx context.Context, file string) error {
	ours, boxes, err := b.solve(ctx, b.Timeout, append(b.Words(b.Resolvent, "solve", file), "--no-resolution"))
	if err == nil && ours.Overran {
		err = errors.New("it was not solved in time")
	}
	if err == nil {
		err = b.Verify(ctx, file)
	}
	if err != nil {
		return err
	}
	build, limit := b.Resolvent, b.Timeout
	if b.Against != "" {
		build = b.Against
	}
	if b.enough > 0 {
		limit = min(limit, time.Duration(b.enough*float64(ours.Wall)))
	}
	exact, exactBoxes, err := b.solve(ctx, limit, b.Words(build, "solve", file))
	if err != nil {
		return err
	}
	gain := fmt.Sprintf("%.2f×", exact.Wall.Seconds()/ours.Wall.Seconds())
	if exact.Overran {
		gain = "over " + gain
	} else if !bytes.Equal(boxes, exactBoxes) {
		return errors.New("the two routes list different boxes")
	}
	peer, err := b.timePHC(ctx, file)
	if err == nil {
		fmt.Printf("| %s | %s | %s | %s | %s |\n", filepath.Base(file), ours, exact, gain, peer)
	}
	return err
}

// solve times a command, and returns a digest of the boxes that it lists.
func (b bench) solve(ctx context.Context, limit time.Duration, words []string) (m timing.Measurement, boxes []byte, err error) {
	if err := timing.Rest(ctx, b.Pause); err != nil {
		return m, nil, err
	}
	m, _, err = timing.Run(ctx, limit, append(words, "--roots", "complex"))
	if err != nil || m.Overran {
		return m, nil, err
	}
	answer, err := os.Open(b.Output())
	if err != nil {
		return m, nil, err
	}
	defer answer.Close()
	boxes, err = digestOfBoxes(answer)
	return m, boxes, err
}

// digestOfBoxes reads JSON with a box on each line, and skips a resolution of any length.
func digestOfBoxes(r io.Reader) ([]byte, error) {
	lines, digest, boxes := bufio.NewReader(r), sha256.New(), 0
	for {
		line, err := lines.ReadBytes('\n')
		if bytes.Contains(line[:min(len(line), 64)], []byte(`"re":`)) {
			digest.Write(line)
			boxes++
		}
		switch {
		case err == io.EOF && boxes == 0:
			return nil, errors.New("no box is listed")
		case err == io.EOF:
			return digest.Sum(nil), nil
		case err != nil:
			return nil, err
		}
	}
}
