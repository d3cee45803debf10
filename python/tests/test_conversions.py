import random
import unittest
from fractions import Fraction

import numpy
import sympy
from sympy import Eq, Ne, Rational, Symbol
from sympy.abc import a, t, x, y

import resolvent


def random_expression(draw, symbols, depth):
    if depth == 0:
        return draw.choice([*symbols, Rational(draw.randint(-9, 9), draw.randint(1, 4))])
    left, right = (random_expression(draw, symbols, depth - 1) for _ in range(2))
    return draw.choice([left + right, left - right, left * right, -left**2, left / 3])


class FromSymPy(unittest.TestCase):
    def test_an_expression_comes_back_as_its_own_normal_form(self):
        draw = random.Random(1)
        symbols = [*sympy.symbols("e I E x2 xy lambda", real=True), Symbol(r"\theta_{1}"), sympy.IndexedBase("m")[1, 2]]
        expressions = [random_expression(draw, symbols, 4) for _ in range(40)]
        ideal = resolvent.basis([t], [*symbols, t], reduce=expressions)
        self.assertEqual([r.remainder.to_sympy() for r in ideal.reductions], [e.expand() for e in expressions])

    def test_conditions(self):
        for system, want in [
            ([Eq(x**3, x), Ne(x, 1), x >= 0], [0]),
            (sympy.And(Eq(x**2, 1), x < 0), [-1]),
            (sympy.Matrix([x**2 - 1, x - 1]), [1]),
            ([(x**2 - 1) / (x - 1) - 2], []),
            ([1 / x**2 - 4, Eq(x, x), "x > 0"], [0.5]),
            ([x, Eq(x, x + 1)], []),
            (x - 0.29552020666133955, [Fraction("0.29552020666133955")]),
            (x * sympy.Float("1e-400", 30) - Rational(1, 10**400), [1]),
            (x * 7**9000 + 2 * 7**9000, [-2]),
        ]:
            self.assertEqual([s[x] for s in resolvent.solve(system).real], want)

    def test_a_modulus_is_kept(self):
        self.assertEqual(resolvent.solve(sympy.Poly(x**2 - 2, modulus=7)).points, [{"x": 3}, {"x": 4}])

    def test_an_assumed_sign_is_a_condition(self):
        u = Symbol("u", positive=True)
        self.assertEqual(resolvent.solve([u**2 - 4, u > 0]).real.to_sympy(), [{u: 2}])
        self.assertRaisesRegex(resolvent.InputError, "assumptions.* u > 0", resolvent.decompose, [u**2 - 4])
        v = Symbol("v", nonzero=True)
        self.assertEqual(resolvent.solve([v**2 - v]).distinct, 1)

    def test_names_are_ordered_as_in_a_text(self):
        names = "x10 x2 B a x_1 _z x02".split()
        self.assertEqual(resolvent.check(sum(map(Symbol, names))).variables, resolvent.check("*".join(names)).variables)

    def test_other_symbols_are_parameters(self):
        formula = resolvent.solve([a * x - 1], [x])
        self.assertEqual(resolvent.specialize(formula, {a: Rational(-2, 3)}).real.to_sympy(), [{x: Rational(-3, 2)}])
        self.assertTrue(resolvent.verify([a * x - 1], formula))

    def test_a_formula_splits(self):
        formula = resolvent.solve([(a * x - 1) * (x**2 - a)], [x], split=True)
        self.assertEqual([piece.count for piece in formula.split], [1, 2])
        self.assertEqual(formula.split[0].resolution.to_sympy()[1], {x: 1 / a})
        self.assertTrue(resolvent.verify([(a * x - 1) * (x**2 - a)], formula))

    def test_what_would_be_misread_is_refused(self):
        for bad in [x - sympy.E, x - sympy.pi, sympy.sin(x), x**y, sympy.sqrt(x), x**2 == 1,
                    x - Symbol("x", real=True), Symbol("a+b"), sympy.Or(x > 0, x < -1), x - sympy.oo]:
            with self.assertRaises(resolvent.InputError, msg=bad) as raised:
                resolvent.solve([x + y, bad])
            self.assertEqual(raised.exception.index, 1, bad)


class ToSymPy(unittest.TestCase):
    def test_a_resolution_solves_its_system(self):
        system = [x**2 + y**2 - a, x * y - 1]
        q, values = resolvent.solve(system, [x, y]).resolution.to_sympy()
        for f in system:
            self.assertEqual(sympy.rem(sympy.numer(sympy.together(f.subs(values))), q, Symbol("T")), 0)

    def test_a_basis_is_that_of_sympy(self):
        system = [x**3 - 2 * x * y, x**2 * y - 2 * y**2 + x]
        want = sympy.groebner(system, x, y, order="grevlex").exprs
        self.assertEqual(set(resolvent.basis(system).to_sympy()), set(want))
        series = resolvent.basis([x * y], hilbert=True).hilbert.to_sympy()
        self.assertEqual(sympy.cancel(series - (1 + t) / (1 - t)), 0)

    def test_a_branch_solves_its_equation(self):
        (branch,) = resolvent.branches(a * y**2 - 2, [y]).branches
        self.assertEqual((a * y**2).subs(branch.to_sympy()), 2)

    def test_floats_keep_their_digits(self):
        root = resolvent.solve(x**2 + 2, roots="complex", precision=20000).complex[1][x].to_sympy()
        self.assertTrue(abs(root**2 + 2) < Rational(1, 10**6000))


class NumPy(unittest.TestCase):
    def test_arrays(self):
        for listing, want in [
            (resolvent.solve("x^2 = 2, y = 1").real, numpy.array([[-2**0.5, 1], [2**0.5, 1]])),
            (resolvent.solve("x^2 = -1, y = 1").real, numpy.zeros((0, 2))),
            (resolvent.solve("x^2 = -1", roots="complex").complex, numpy.array([[1j], [-1j]])),
            (resolvent.solve("x = -1", characteristic=7).points, numpy.array([[6]], "int64")),
            (resolvent.solve("x = -1", characteristic=2**64 - 59).points, numpy.array([[2**64 - 60]], object)),
        ]:
            for got in (listing.to_numpy(), numpy.asarray(listing)):
                self.assertEqual((got.dtype, got.shape, got.tolist()), (want.dtype, want.shape, want.tolist()))

    def test_its_numbers_are_values(self):
        formula = resolvent.solve("x = a", parameters="a")
        rows = [{"a": value} for value in (numpy.int64(-3), numpy.float64(0.1), numpy.float32(0.5))]
        self.assertEqual([r.real[0]["x"] for r in resolvent.specialize_each(formula, rows)], [-3, Fraction(1, 10), 0.5])
