package dialect

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/input/system"
)

// A ring is a field, or polynomials or fractions over another ring, whose variables are its parameters.
type ring struct {
	at             int
	characteristic *big.Int // nil for zero
	integers       bool
	real           bool
	variables      []*value
	parameters     []*value
	order          string
	minimal        *value // if set, the only parameter is a root of this
}

func ringValue(at int, r *ring) *value {
	return &value{kind: ringKind, at: at, details: &details{ring: r}}
}

var (
	rationals = ringValue(0, &ring{})
	reals     = ringValue(0, &ring{real: true})
	integers  = ringValue(0, &ring{integers: true})
)

func (r *ring) modulus() string {
	if r.characteristic == nil {
		return "0"
	}
	return r.characteristic.String()
}

// primeField leaves it to the reader to test that the size is prime.
func (m *machine) primeField(at int, size *value) *value {
	if size.known == nil || size.known.Sign() < 0 {
		m.mismatch(at, size, "a prime")
	}
	if size.known.Sign() == 0 {
		return rationals
	}
	return ringValue(at, &ring{at: size.at, characteristic: size.known})
}

// finiteField reads GF(p), GF(p, 1) and residue_ring(ZZ, p).
func finiteField(m *machine, c *call) *value {
	arguments := slices.DeleteFunc(slices.Clone(c.arguments), func(v *value) bool {
		return v.kind == stringKind || v.kind == ringKind && v.ring.integers
	})
	if len(c.arguments) == 0 { // Magma's Integers()
		return integers
	}
	if len(arguments) != 1 && (len(arguments) != 2 || m.small(c.at, arguments[1]) != 1) {
		m.fail(c.at, "only a prime field can hold the coefficients")
	}
	return m.primeField(c.at, arguments[0])
}

// field returns a function whose arguments, such as a precision, do not change its field.
func field(v *value) function { return func(*machine, *call) *value { return v } }

func fractionField(m *machine, c *call) *value {
	v := m.only(c)
	if v.kind != ringKind {
		m.mismatch(c.at, v, "a ring")
	}
	r := *v.ring
	r.integers = false
	return ringValue(c.at, &r)
}

func extensionField(m *machine, c *call) *value {
	m.fail(c.at, "%s makes an extension or a quotient, but coefficients lie in Q or a prime field: add its equation to the system", quote(c.name))
	return nil
}

// declare makes a symbol.
func (m *machine) declare(at int, name string) *value {
	m.spend(at, 1+len(name))
	m.declared++
	x := symbol(at, name)
	x.rank = m.declared
	return x
}

// polynomials makes the ring with some names over a base.
func (m *machine) polynomials(at int, base *value, names []string, order string) *value {
	if base.kind != ringKind {
		m.mismatch(at, base, "a field")
	}
	b := base.ring
	r := &ring{at: cmp.Or(b.at, at), characteristic: b.characteristic, integers: b.integers, parameters: slices.Concat(b.parameters, b.variables), order: cmp.Or(order, m.ringOrder)}
	if len(names) == 0 || len(names)+len(r.parameters) > system.MaxNames {
		m.fail(at, "a ring needs at least one name, and the limit is 1,024")
	}
	m.spend(at, len(r.parameters))
	for _, name := range names {
		x := m.declare(at, name)
		x.ring, r.variables = r, append(r.variables, x)
	}
	v := ringValue(at, r)
	m.current = r
	if m.injects {
		m.inject(v)
	}
	return v
}

// inject binds the names of a ring's variables.
func (m *machine) inject(v *value) {
	if v.kind == ringKind {
		m.spend(v.at, len(v.ring.parameters)+len(v.ring.variables))
		for _, x := range slices.Concat(v.ring.parameters, v.ring.variables) {
			m.set(x.text, x)
		}
		m.current = v.ring
	}
}

func useRing(m *machine, c *call) *value {
	m.inject(m.only(c))
	return answer(c.at)
}

// namesIn returns the names that strings such as "x, y" and symbols give.
func (m *machine) namesIn(at int, values ...*value) (names []string) {
	for _, v := range m.flatten(values...) {
		if v.kind != stringKind && v.kind != symbolKind {
			m.mismatch(at, v, "a name")
		}
		m.spend(at, len(v.text))
		if strings.ContainsAny(v.text, "[(") && !strings.Contains(v.text, ":") { // x[1,2] is one name
			names = append(names, v.text)
		} else {
			names = append(names, strings.Fields(strings.ReplaceAll(v.text, ",", " "))...)
		}
	}
	return names
}

// numbered returns the likes of x0, x1, x2.
func (m *machine) numbered(at int, stem string, first, count int) (names []string) {
	if count > system.MaxNames {
		m.fail(at, "the system is past the limit of 1,024 names")
	}
	m.spend(at, max(count, 0)*len(stem))
	for i := range count {
		names = append(names, stem+strconv.Itoa(first+i))
	}
	return names
}

// polynomialRing reads PolynomialRing(base, ...), with a count, names and an order in any arrangement.
func polynomialRing(m *machine, c *call) *value {
	m.arity(c, 1, maxRange)
	count, order := -1, m.orderOption(c).text
	var names []string
	if given := m.option(c, "names"); given != nil {
		names = m.namesIn(c.at, given)
	}
	for i, v := range c.arguments[1:] {
		if m.angles && v.kind == stringKind { // Magma names only an order
			order = m.magmaOrder(v, c.arguments[i+2:])
			break
		}
		if v.known != nil && count < 0 {
			count = m.small(c.at, v)
		} else {
			names = append(names, m.namesIn(c.at, v)...)
		}
	}
	switch {
	case names == nil && len(m.generators) == 1 && strings.HasSuffix(m.generators[0], "[]"):
		for _, index := range m.numbered(c.at, "", 1, count) {
			names = append(names, strings.TrimSuffix(m.generators[0], "]")+index+"]")
		}
	case names == nil && m.generators != nil:
		names = m.generators
	case names == nil && m.angles:
		names = m.numbered(c.at, "x", 1, max(count, 1))
	case len(names) == 1 && count > 1 && len(names[0]) == count && !m.rows: // Sage's 'xyz'
		names = strings.Split(names[0], "")
	case len(names) == 1 && count > 1:
		names = m.numbered(c.at, names[0], m.firstIndex, count)
	}
	if count >= 0 && count != len(names) {
		m.fail(c.at, "this ring has %d names for %d variables", len(names), count)
	}
	return m.polynomials(c.at, c.arguments[0], names, order)
}

// adjoined evaluates QQ[x, y].
func (m *machine) adjoined(at int, base *value, terms []*term) *value {
	c := &call{at: at, arguments: []*value{base}}
	m.declaring = m.injects
	m.gather(c, terms)
	m.declaring = false
	return m.apply(m.builtIn(at, "[]"), c)
}

// namesGenerators reports whether a statement starts like Sage's R.<x,y> or Magma's R<x,y>.
func (m *machine) namesGenerators() bool {
	return m.token().kind == nameToken && (m.ahead(1).is(".") && m.ahead(2).is("<") || m.angles && m.ahead(1).is("<") && m.functions[m.token().text] == nil)
}

func (m *machine) ringWithGenerators() {
	name := m.take()
	m.accept(".")
	m.take()
	family := m.accept("[") // Magma's R<[x]>
	var names []string
	for more := true; more; more = m.accept(",") {
		names = append(names, m.takeName().text)
	}
	m.generators = names
	if family {
		m.expect("]")
		m.generators = []string{names[0] + "[]"}
	}
	if !m.accept(">=") {
		m.expect(">")
		if m.operators[m.token().text].meaning != assign {
			m.unexpected("an assignment")
		}
		m.take()
	}
	v := m.evaluate(m.expression(lambdaPower))
	m.generators = nil
	if v.kind != ringKind {
		m.mismatch(name.at, v, "a ring")
	}
	m.set(name.text, v)
	if family {
		m.set(names[0], list(name.at, v.ring.variables...))
		return
	}
	if len(names) != len(v.ring.variables) {
		m.fail(name.at, "these names are not the variables of a polynomial ring: coefficients lie in Q or a prime field")
	}
	for i, x := range v.ring.variables {
		m.set(names[i], x)
	}
}

// coerce puts a value into a ring, as K(3) and I.change_ring(S) do.
func (m *machine) coerce(at int, target, v *value) *value {
	if v.kind == idealKind {
		moved := m.ideal(at, v, target)
		moved.computed = v.computed
		return moved
	}
	return m.each(v, func(v *value) *value {
		v = algebraic(m.parsedIn(target.ring, v))
		if target.ring.characteristic == nil && target.ring.variables == nil {
			if target.ring.integers {
				return wholeNumber(m, &call{at: at, arguments: []*value{v}})
			}
			return v
		}
		return m.annotated(at, v, &details{ring: target.ring})
	})
}

// parsedIn reads a string in which names are those of a ring, whatever they are bound to.
func (m *machine) parsedIn(r *ring, s *value) *value {
	if s.kind != stringKind || r == nil {
		return m.parsed(s)
	}
	outer := m.locals
	m.spend(s.at, len(r.parameters)+len(r.variables))
	for _, x := range slices.Concat(r.parameters, r.variables) {
		m.locals = &local{x.text, x, m.locals}
	}
	v := m.parsed(s)
	m.locals = outer
	return v
}

// generatorsOf returns the variables of a ring, or the polynomials of an ideal.
func generatorsOf(m *machine, c *call) *value {
	switch v := m.only(c); {
	case v.kind == ringKind:
		m.spend(c.at, len(v.ring.variables))
		return list(c.at, v.ring.variables...)
	case v.computed || v.isOpaque():
		return v
	default:
		return list(c.at, m.entries(c.at, v)...)
	}
}

func idealOf(m *machine, c *call) *value { return m.ideal(c.at, c.arguments...) }

// ideal gathers polynomials, lists and ideals, with or without their ring.
func (m *machine) ideal(at int, parts ...*value) *value {
	v := &value{kind: idealKind, at: at, details: &details{}}
	for _, part := range parts {
		if part.kind == ringKind || part.kind == idealKind && v.ring == nil {
			v.ring = part.ring
		}
	}
	if m.short && v.ring == nil {
		v.ring = m.current
	}
	for _, part := range parts {
		if part.kind == ringKind {
			continue
		}
		v.computed = v.computed || part.computed
		for _, entry := range m.flatten(part) {
			v.items = append(v.items, m.flatten(m.parsedIn(v.ring, entry))...)
		}
	}
	if len(v.items) == 1 && v.items[0].kind == answerKind {
		return v.items[0]
	}
	return v
}

// domain follows the set in which solutions are sought. All are counted, and the real ones listed.
func (m *machine) domain(at int, v *value) {
	switch {
	case v.kind != ringKind:
		m.mismatch(at, v, "the reals or the complex numbers")
	case v.ring.integers:
		m.fail(at, "solutions cannot be held to the integers: remove this, and pick them from the real solutions")
	case v.ring.real:
		m.warn(at, "the text asks for real solutions: the answer counts the complex ones too, and lists the real ones")
	}
}

const domainWithNames = "a domain with names is not understood: list the unknowns, and the other names are parameters"

// fieldNamed reads a domain such as 'QQ' or 'GF(7)'. SymPy solves over the fractions of its integers.
func (m *machine) fieldNamed(at int, v *value) *value {
	v = m.parsed(v)
	switch {
	case v.variable:
		m.fail(at, domainWithNames)
	case v.kind != ringKind:
		m.mismatch(at, v, "a field")
	case v.ring.integers && m.operators["=="].meaning == identical:
		return rationals
	}
	return v
}
