// Package timing measures whole processes for the benchmarks.
package timing

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"time"
)

// A Measurement is of a process that ended, or else a time limit that it overran.
type Measurement struct {
	Wall    time.Duration
	Peak    int64 // bytes; 0 if the platform does not tell
	Overran bool
}

// Run measures the process that command makes, and ends it at a limit.
func Run(ctx context.Context, limit time.Duration, command func(context.Context) *exec.Cmd) (Measurement, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := command(limited)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		if errors.Is(limited.Err(), context.DeadlineExceeded) {
			return Measurement{Wall: limit, Overran: true}, nil
		}
		return Measurement{}, fmt.Errorf("%w\n%s", err, stderr.Bytes())
	}
	return Measurement{Wall: time.Since(start), Peak: peakMemory(cmd.ProcessState)}, nil
}

// maxRuns bounds the repeats of the very shortest runs.
const maxRuns = 21

// Median repeats a run until some time is spent, and returns the median.
func Median(repeat time.Duration, run func() (Measurement, error)) (Measurement, error) {
	var runs []Measurement
	for spent := time.Duration(0); len(runs) == 0 || spent < repeat && len(runs) < maxRuns; {
		m, err := run()
		if err != nil {
			return m, err
		}
		runs, spent = append(runs, m), spent+m.Wall
	}
	slices.SortFunc(runs, func(x, y Measurement) int { return cmp.Compare(x.Wall, y.Wall) })
	return runs[len(runs)/2], nil
}

// String gives the cells of a table for time and memory.
func (m Measurement) String() string {
	memory := "–"
	if m.Peak > 0 {
		memory = fmt.Sprintf("%.0f MB", float64(m.Peak)/1e6)
	}
	decimals := min(max(2-int(math.Floor(math.Log10(m.Wall.Seconds()))), 0), 3)
	return fmt.Sprintf("%s%.*f s | %s", m.Bound(), decimals, m.Wall.Seconds(), memory)
}

// Bound marks a figure that rests on a time limit.
func (m Measurement) Bound() string {
	if m.Overran {
		return "> "
	}
	return ""
}

// GeometricMean returns that of some positive values.
func GeometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

// Processor names this machine's.
func Processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return runtime.GOARCH
}
