package infield

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/relative"
)

// The search gives values to the variables in order. Each monomial has a row, with its coefficient in every equation.
// Giving x the value c adds c^e times the row of x^e·m to that of m, and going on to the next value adds only the
// difference. The last variables have few monomials, and are set most often: for quadratic equations a point costs a
// few operations on rows, whatever the number of variables. The row of 1 tells when an equation has failed.

// maxTable is the size of the largest field that is searched. Its elements are bytes.
const maxTable = 256

var errOutOfReach = errors.New("the search is too long")

// A step is a monomial x^exponent·m, where x is its first variable.
type step struct{ row, rest, exponent int32 }

// A level is what giving a value to one variable does.
type level struct {
	steps  []step
	closed []int  // the equations that have no later variable
	mask   uint64 // the same, as bits
}

// A program is the equations, laid out for the search. Row 0 is that of the monomial 1.
type program struct {
	size, equations int
	levels          []level
	sum, product    [][maxTable]uint8
	power           [][]uint8 // by element and exponent
	negative        []uint8
	bytes           []uint8  // the rows
	bits            []uint64 // the same over F_2, where there are at most 64 equations
}

func (f *finder) compile(ctx context.Context) (*program, error) {
	s, k, n := f.system, f.k, len(f.system.Variables)
	expanded, err := s.Expand(ctx, s.Equations)
	if errors.Is(err, job.ErrInput) {
		return nil, errOutOfReach
	} else if err != nil {
		return nil, err
	}
	p := &program{size: int(f.size), equations: len(expanded), levels: make([]level, n), bytes: make([]uint8, len(expanded))}
	number := func(a relative.Number) (i uint8) {
		for _, digit := range slices.Backward(a) {
			i = i*uint8(k.Base().P) + uint8(digit)
		}
		return i
	}
	p.tabulate(func(a, b int) (sum, product uint8) {
		x, y := k.Numbered(uint64(a)), k.Numbered(uint64(b))
		return number(k.Add(x, y)), number(k.Mul(x, y))
	})
	rows := map[string]int32{}
	for i, a := range expanded {
		last := 0
		for _, part := range mpoly.Numerator(a).Parts(n) {
			monomial := slices.Clone(part.Monomial)
			for j, e := range monomial {
				if e > 0 {
					monomial[j], last = uint16((int(e)-1)%(p.size-1)+1), max(last, j) // since x^q = x
				}
			}
			at := int(p.rowOf(monomial, rows))*p.equations + i
			c := k.Exact.Ring().Import(mpoly.Ring{Names: slices.Concat(s.Variables, s.Parameters)}, part.Coefficient)[0]
			p.bytes[at] = p.sum[p.bytes[at]][number(k.Value(c))]
		}
		p.levels[last].closed, p.levels[last].mask = append(p.levels[last].closed, i), p.levels[last].mask|1<<i
	}
	if p.size == 2 && p.equations <= 64 {
		p.bits = make([]uint64, len(rows)+1)
		for at, c := range p.bytes {
			p.bits[at/p.equations] |= uint64(c) << (at % p.equations)
		}
		p.bytes = nil
	}
	return p, nil
}

func (p *program) tabulate(operations func(a, b int) (sum, product uint8)) {
	p.sum, p.product, p.negative = make([][maxTable]uint8, maxTable), make([][maxTable]uint8, maxTable), make([]uint8, p.size)
	for a := range p.size {
		for b := range p.size {
			if p.sum[a][b], p.product[a][b] = operations(a, b); p.sum[a][b] == 0 {
				p.negative[a] = uint8(b)
			}
		}
		powers := []uint8{1}
		for e := range p.size {
			powers = append(powers, p.product[a][powers[e]])
		}
		p.power = append(p.power, powers)
	}
}

// rowOf adds rows for a monomial and for what is left of it as its variables get values. It uses the monomial up.
func (p *program) rowOf(monomial []uint16, rows map[string]int32) int32 {
	first := slices.IndexFunc(monomial, func(e uint16) bool { return e > 0 })
	if first < 0 {
		return 0
	}
	key := string(mpoly.AppendKey(nil, monomial))
	if row, known := rows[key]; known {
		return row
	}
	exponent := monomial[first]
	monomial[first] = 0
	rest := p.rowOf(monomial, rows)
	row := int32(len(rows) + 1)
	rows[key], p.bytes = row, append(p.bytes, make([]uint8, p.equations)...)
	p.levels[first].steps = append(p.levels[first].steps, step{row, rest, int32(exponent)})
	return row
}

// A walker searches below one choice of the first variables.
type walker struct {
	program // with rows of its own
	point   []uint8
	found   [][]uint8
	steps   int
	pause   func(steps, found int) error // is called now and then, and stops the walk by an error
	err     error
}

// move changes the value of a variable.
func (w *walker) move(variable int, to uint8) {
	from, l := w.point[variable], &w.levels[variable]
	w.point[variable] = to
	switch {
	case from == to:
	case w.bits != nil:
		for _, s := range l.steps {
			w.bits[s.rest] ^= w.bits[s.row]
		}
	default:
		for _, s := range l.steps {
			times := &w.product[w.sum[w.power[to][s.exponent]][w.negative[w.power[from][s.exponent]]]]
			rest := w.bytes[int(s.rest)*w.equations:][:w.equations]
			for i, c := range w.bytes[int(s.row)*w.equations:][:len(rest)] {
				rest[i] = w.sum[rest[i]][times[c]]
			}
		}
	}
}

// holds reports whether the equations that end in a variable vanish.
func (w *walker) holds(variable int) bool {
	if w.bits != nil {
		return w.bits[0]&w.levels[variable].mask == 0
	}
	return !slices.ContainsFunc(w.levels[variable].closed, func(i int) bool { return w.bytes[i] != 0 })
}

// stepsPerPause keeps the walkers from contending for their shared counts.
const stepsPerPause = 1 << 12

// walk tries every value of the variables from this one on. They are 0 before and after.
func (w *walker) walk(variable int) {
	if w.steps++; w.steps == stepsPerPause {
		w.steps, w.err = 0, w.pause(stepsPerPause, len(w.found))
	}
	if variable == len(w.levels)-1 {
		w.finish(variable)
		return
	}
	for c := 0; c < w.size && w.err == nil; c++ {
		if w.move(variable, uint8(c)); w.holds(variable) {
			w.walk(variable + 1)
		}
	}
	w.move(variable, 0)
}

// finish tries the values of the last variable, each on one equation after another until one fails.
func (w *walker) finish(variable int) {
	l := &w.levels[variable]
values:
	for c := range w.size {
		if w.bits != nil && (w.bits[0]^uint64(-c)&w.lastRow(l))&l.mask != 0 {
			continue
		}
		for j := 0; w.bits == nil && j < len(l.closed); j++ {
			i := l.closed[j]
			value := w.bytes[i]
			for _, s := range l.steps {
				value = w.sum[value][w.product[w.power[c][s.exponent]][w.bytes[int(s.row)*w.equations+i]]]
			}
			if value != 0 {
				continue values
			}
		}
		w.found = append(w.found, append(slices.Clone(w.point[:variable]), uint8(c)))
	}
}

// lastRow is that of the last variable over F_2, where it has one monomial or none.
func (w *walker) lastRow(l *level) uint64 {
	if len(l.steps) == 0 {
		return 0
	}
	return w.bits[l.steps[0].row]
}

// leastShares is how many choices of the first variables the threads share.
const leastShares = 64

// search fails with errOutOfReach after about that many steps. It gives the same points either way.
func (f *finder) search(ctx context.Context, budget int64) ([][]relative.Number, error) {
	p, err := f.compile(ctx)
	if err != nil {
		return nil, err
	}
	fixed, shares := 0, 1
	for ; shares < leastShares && fixed < len(p.levels)-1; fixed++ {
		shares *= p.size
	}
	var spent atomic.Int64
	var mutex sync.Mutex
	var found [][]uint8
	err = parallel.For(ctx, f.threads, shares, func(_, share int) error {
		w := &walker{program: *p, point: make([]uint8, len(p.levels)), pause: func(steps, found int) error {
			if found > MaxPoints {
				return errTooMany
			} else if spent.Add(int64(steps)) > budget {
				return errOutOfReach
			}
			return ctx.Err()
		}}
		w.bytes, w.bits = slices.Clone(p.bytes), slices.Clone(p.bits)
		for i := 0; i < fixed; i, share = i+1, share/p.size {
			if w.move(i, uint8(share%p.size)); !w.holds(i) {
				return nil
			}
		}
		w.walk(fixed)
		mutex.Lock()
		defer mutex.Unlock()
		if found = append(found, w.found...); len(found) > MaxPoints {
			return errTooMany
		}
		return w.err
	})
	if err != nil {
		return nil, err
	}
	return f.allowed(ctx, found)
}

// allowed keeps the points at which no inequation vanishes.
func (f *finder) allowed(ctx context.Context, found [][]uint8) (points [][]relative.Number, err error) {
	elements := make([]relative.Number, int(f.size))
	for i := range elements {
		elements[i] = f.k.Numbered(uint64(i))
	}
	for _, numbers := range found {
		point := make([]relative.Number, len(numbers))
		for i, c := range numbers {
			point[i] = elements[c]
		}
		var values []relative.Number
		if len(f.system.Inequations) > 0 {
			if values, err = system.Evaluate(ctx, f.system, f.k, slices.Concat(point, f.k.Generators), f.system.Inequations); err != nil {
				return nil, err
			}
		}
		if !slices.ContainsFunc(values, f.k.IsZero) {
			points = append(points, point)
		}
	}
	return points, nil
}
