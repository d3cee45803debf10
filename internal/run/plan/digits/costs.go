package digits

import (
	"math"
	"time"

	"github.com/resolvent/resolvent/internal/arith/relaxed"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/liftcost"
	"github.com/resolvent/resolvent/modular"
)

// costs is what a miner has learned of its own speed, in seconds of one thread. The times
// come with the images and are recorded with them, so a plan that runs again decides alike.
type costs struct {
	solve  ongoing.Average // of one more image, from scratch
	replay ongoing.Average // of one pass over the trace, which gives modular.Lanes images
	work   ongoing.Average // of one unit of liftcost.Model.Work
}

// firstLifts is the weight, in seconds, of the guess at the speed of lifting.
const firstLifts = 0.03

// newCosts starts from guesses, which the first tasks of each kind outweigh: a replay takes
// three solves, and a unit of lifting a nanosecond. The latter weighs as much as several
// tasks, since the first lifts are slow to start.
func newCosts(solve time.Duration) costs {
	seconds := max(solve.Seconds(), 1e-6)
	return costs{solve: ongoing.Guess(seconds, 1), replay: ongoing.Guess(3*seconds, 1.0/16), work: ongoing.Average{Seconds: firstLifts, Units: 1e9 * firstLifts}}
}

// replayIsWorthTiming says that the cost of a replay is still a guess, and that trying one would add only a few
// percent to the time spent on lifts. With few solutions it is tried far sooner: a solve is then mostly symbolic
// work, which a replay skips, and the polynomials of a lift are too short for its vector kernels.
func (c *costs) replayIsWorthTiming(solutions int) bool {
	const few = 24
	solves := 200.0
	if solutions < few {
		solves = 2
	}
	return c.replay.Units < 1 && c.work.Seconds-firstLifts > solves*c.solve.Value()
}

// perPrime is the time of one more image when replays make many.
func (c *costs) perPrime() float64 { return c.replay.Value() / modular.Lanes }

// lift is the time to lift an image to that many digits.
func (c *costs) lift(program *liftcost.Model, digits int) float64 {
	return c.work.Value() * program.Work(digits)
}

// bestDepth returns how far to lift each prime, from 2 to reach digits, and what
// a digit then costs. A prime's price is spread over its digits, while each digit
// costs more than the one before.
func (c *costs) bestDepth(program *liftcost.Model, reach int) (depth int, perDigit float64) {
	perDigit = math.Inf(1)
	for digits := 2; digits <= reach; digits++ {
		if cost := (c.solve.Value() + c.lift(program, digits)) / float64(digits); cost < perDigit {
			depth, perDigit = digits, cost
		}
	}
	return depth, perDigit
}

// freshByte is the seconds that the first touch of memory is taken to cost. That is above what a virtual machine
// takes, since it is held against the time of a first solve, which is above that of later ones.
const freshByte = 2.5e-9

// worthTouching returns the digits up to which a lift should take fresh memory, rather than end and leave
// its own to the next. A miner that will find K digits at depth d pays for K/d primes and for the memory of
// d digits. That is least at d² = K·a, if a prime costs a digits of memory. K is taken to be twice what
// the miner will then have, and memory comes in blocks.
func (c *costs) worthTouching(program *liftcost.Model, earlierDigits int) int {
	const block = relaxed.BlockDigits
	perDigit := freshByte * float64(program.Bytes(block)-program.Bytes(0)) / block
	a := (c.solve.Value() + c.lift(program, 1)) / perDigit
	depth := a + math.Sqrt(a*a+2*a*float64(earlierDigits))
	return block * int(math.Ceil(min(depth, relaxed.MaxDigits)/block))
}

// deepest returns the most digits, from 2 to reach, for which fits holds.
func deepest(reach int, fits func(digits int) bool) int {
	digits := 2
	for digits < reach && fits(digits+1) {
		digits++
	}
	return digits
}
