// Package peak measures the processor's multiply rate, so that benchmarks can say how
// far from it a kernel is.
package peak

import (
	"fmt"
	"math/bits"
	"testing"
	"time"
)

// A probe does nothing but independent multiplications, so many to a round.
type probe struct {
	run             func(rounds int)
	multiplications int
}

// probes are keyed by the name of a field.Path. Each lane counts as a multiplication.
var probes = map[string]probe{"portable": {multiplyWords, 4}}

var sink uint64

func multiplyWords(rounds int) {
	total := sink
	for x := range uint64(rounds) {
		a, _ := bits.Mul64(x, 0x9e3779b97f4a7c15)
		b, _ := bits.Mul64(x, 0xbf58476d1ce4e5b9)
		c, _ := bits.Mul64(x, 0x94d049bb133111eb)
		d, _ := bits.Mul64(x, 0xd6e8feb86659fd93)
		total += (a ^ b) + (c ^ d)
	}
	sink = total
}

// Report adds two metrics to a finished benchmark that did count units of work in each
// iteration: units per nanosecond, and the time of one in bare multiplications on that path.
func Report(b *testing.B, path fmt.Stringer, count float64, unit string) {
	const rounds = 20_000
	p, best := probes[path.String()], time.Hour
	for range 20 {
		start := time.Now()
		p.run(rounds)
		best = min(best, time.Since(start))
	}
	rate := float64(b.N) * count / float64(b.Elapsed())
	b.ReportMetric(rate, unit+"/ns")
	b.ReportMetric(float64(rounds*p.multiplications)/float64(best)/rate, "muls/"+unit)
}
