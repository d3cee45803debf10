package reader

import (
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
)

// Roots of rational numbers are those very numbers: the positive ones, and the unit in the upper half plane. Products of
// positive roots are linearly independent over Q unless two have a rational quotient (Besicovitch, Mordell). So the
// minimal polynomial of a new root g over the earlier ones is g^e − c·m, for the least e that makes g^e a rational multiple
// of a product m of those, and for e = 1 it is no new number. Their field is real, so the imaginary unit always has degree 2.

const (
	maxRootDegree = 64      // of the field of all roots
	maxRadicand   = 1 << 12 // bits
	smallFactors  = 1 << 10 // are taken out from under a root
)

// A root is a generator, as the parser has it.
type root struct {
	system.Generator
	node, minimal system.Node
}

// roots are those of a text. They are closed once the field is settled, and an expression can then add none.
type roots struct {
	all    []root
	closed bool
}

// rootsOf returns those of a system that the builder extends.
func rootsOf(s *system.System, build *system.Builder) *roots {
	known := &roots{closed: true}
	for i, g := range s.Adjoined {
		if g.Radicand != nil {
			known.all = append(known.all, root{Generator: g, node: build.Name(s.Names() - len(s.Adjoined) + i)})
		}
	}
	return known
}

// rootIndices has 0 for the function that takes the index as its second argument.
var rootIndices = map[string]int64{"sqrt": 2, "Sqrt": 2, "cbrt": 3, "root": 0}

// atRoot recognises sqrt and its like before their bracket. The lexer takes plain integers in that for an index of the name.
func (l *lexer) atRoot() bool {
	text := l.token.text
	if c := text[0]; c != 's' && c != 'S' && c != 'c' && c != 'r' {
		return false
	}
	base := stem(text)
	index, known := rootIndices[base]
	switch {
	case !known:
		return false
	case base == text:
		next := l.next().token
		return next.is(opening, "(") || base == "Sqrt" && next.is(opening, "[")
	}
	return (text[len(base)] == '(' || base == "Sqrt") && strings.Count(text, ",") == int(1-min(index, 1)) && strings.Count(text, "(")+strings.Count(text, "[") == 1
}

// rootCall reads sqrt(c), cbrt(c) or root(c, n).
func (p *parser) rootCall() fraction {
	function := p.take()
	base := stem(function.text)
	var arguments []fraction
	if base != function.text {
		for digits := range strings.SplitSeq(function.text[len(base)+1:len(function.text)-1], ",") {
			arguments = append(arguments, p.whole(p.integer(digits)))
		}
	} else {
		opener := p.open()
		for arguments = append(arguments, p.sum(nil)); base == "root" && p.token.kind == comma; {
			p.take()
			arguments = append(arguments, p.sum(nil))
		}
		p.close(opener)
	}
	index := rootIndices[base]
	if index == 0 && len(arguments) == 2 && arguments[1].denominator == nil {
		if n, ok := p.build.Integer(arguments[1].numerator); ok {
			index = n
		}
	}
	if index < 1 {
		p.fail(function.at, "root takes a number and a positive integer, as in root(2, 5)")
	}
	return p.root(arguments[0], index, function.at)
}

// root returns a root of a rational number.
func (p *parser) root(f fraction, index int64, at int) fraction {
	c := p.build.Value(f.numerator)
	switch {
	case c == nil || f.denominator != nil:
		p.fail(at, `a root is a function, and only that of a rational number is taken: name the root and add its equation, as in r^2 = x; `+
			`for a number, write the like of "adjoin r^2 - 1 - sqrt(2)"`)
	case p.characteristic != nil:
		p.fail(at, `in a finite field no root is the positive one: write a residue, or the like of "adjoin a^2 - 2"`)
	case c.Sign() < 0 && index > 2:
		p.fail(at, "systems disagree on this root of a negative number: take the sign out of it")
	case index > maxRootDegree || c.Num().BitLen()+c.Denom().BitLen() > maxRadicand:
		p.fail(at, "this root is past the limit: its index is at most %d, and its number has at most 4,096 bits", maxRootDegree)
	case c.Sign() == 0 || index == 1:
		return f
	}
	// The root of a/b is that of a·b^(index−1), over b.
	radicand := new(big.Int).Mul(new(big.Int).Abs(c.Num()), bigint.Pow(c.Denom(), uint(index-1)))
	n := p.build.Mul(p.build.Constant(new(big.Rat).SetFrac(big.NewInt(1), c.Denom())), p.positiveRoot(radicand, int(index), at))
	if c.Sign() < 0 {
		n = p.build.Mul(n, p.imaginaryUnit(at))
	}
	return p.whole(n)
}

func (p *parser) imaginaryUnit(at int) system.Node {
	if i := slices.IndexFunc(p.roots.all, func(r root) bool { return r.IsImaginary() }); i >= 0 {
		return p.roots.all[i].node
	}
	return p.addRoot(system.Generator{Radicand: big.NewInt(-1), Index: 2, Degree: 2}, p.build.Int(-1), at)
}

// addRoot makes a generator, given its power.
func (p *parser) addRoot(g system.Generator, power system.Node, at int) system.Node {
	degree := g.Degree
	for _, r := range p.roots.all {
		degree *= r.Degree
	}
	if p.roots.closed {
		p.fail(at, "%s does not lie in the field of the system: add the line \"let r = %[1]s\" to that", g.Name())
	} else if degree > maxRootDegree {
		p.fail(at, "with this root the field of the coefficients has a degree past the limit of %d: write some as decimals, or make them parameters", maxRootDegree)
	}
	node := p.build.Name(len(p.ordered) + len(p.roots.all))
	p.roots.all = append(p.roots.all, root{g, node, p.build.Sub(p.build.Pow(node, int64(g.Degree)), power)})
	return node
}

// positiveRoot returns the root of a positive integer, which it uses up.
func (p *parser) positiveRoot(radicand *big.Int, index, at int) system.Node {
	outside := big.NewInt(1)
	for q, rest := int64(2), new(big.Int); q < smallFactors && radicand.BitLen() > index; q++ {
		for power := bigint.Pow(big.NewInt(q), uint(index)); rest.Rem(radicand, power).Sign() == 0; radicand.Quo(radicand, power) {
			outside.Mul(outside, big.NewInt(q))
		}
	}
	for k := index; k > 1; k-- {
		if index%k == 0 {
			if simpler := exactRoot(radicand, k); simpler != nil {
				radicand, index = simpler, index/k
			}
		}
	}
	for degree := 1; ; degree++ {
		if index%degree != 0 {
			continue
		}
		n, known := p.inRoots(new(big.Rat).SetInt(radicand), index/degree, p.roots.all)
		if known && degree > 1 {
			n = p.addRoot(system.Generator{Radicand: radicand, Index: index, Degree: degree}, n, at)
		}
		if known {
			return p.build.Mul(p.build.Constant(new(big.Rat).SetInt(outside)), n)
		}
	}
}

// inRoots writes the positive root of c as a rational multiple of a product of some roots, if it is one.
func (p *parser) inRoots(c *big.Rat, index int, some []root) (n system.Node, ok bool) {
	if len(some) == 0 {
		num, den := exactRoot(c.Num(), index), exactRoot(c.Denom(), index)
		if num == nil || den == nil {
			return 0, false
		}
		return p.build.Constant(new(big.Rat).SetFrac(num, den)), true
	}
	r := some[0]
	for e := 0; e == 0 || e < r.Degree && !r.IsImaginary(); e++ {
		// Dividing by r^e is dividing c by a power of its radicand, under a root of a common index.
		common, rest := index, c
		if e > 0 {
			for common%r.Index != 0 {
				common += index
			}
			up := uint(common / index)
			rest = new(big.Rat).SetFrac(bigint.Pow(c.Num(), up), new(big.Int).Mul(bigint.Pow(c.Denom(), up), bigint.Pow(r.Radicand, uint(e*common/r.Index))))
			p.spend(rest.Num().BitLen() + rest.Denom().BitLen())
		}
		if n, ok = p.inRoots(rest, common, some[1:]); ok {
			return p.build.Mul(n, p.build.Pow(r.node, int64(e))), true
		}
	}
	return 0, false
}

// exactRoot returns the k-th root of a positive integer, or nil if that is none. Newton's iteration falls to its floor.
func exactRoot(n *big.Int, k int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint((n.BitLen()+k-1)/k))
	for {
		lower := bigint.Pow(x, uint(k-1))
		next := new(big.Int).Quo(n, lower)
		next.Quo(next.Add(next, new(big.Int).Mul(x, big.NewInt(int64(k-1)))), big.NewInt(int64(k)))
		if next.Cmp(x) < 0 {
			x = next
		} else if next.Mul(lower, x).Cmp(n) == 0 {
			return x
		} else {
			return nil
		}
	}
}
