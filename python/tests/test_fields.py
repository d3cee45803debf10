import unittest
from fractions import Fraction

import sympy

import resolvent

x, y = sympy.symbols("x y")


class Fields(unittest.TestCase):
    def test_rational_points(self):
        answer = resolvent.solve("(2*x - 1)*(x^2 - 2)", roots="field")
        self.assertEqual([point["x"] for point in answer.points], [Fraction(1, 2)])

    def test_algebraic_constants_go_to_sympy_and_back(self):
        equations = [2 * x**2 - 1, y - sympy.I * sympy.sqrt(2) * x]
        answer = resolvent.solve(equations, roots="field")
        self.assertEqual(set(answer.field), {"I", "sqrt(2)"})
        self.assertEqual([point[y] for point in answer.points.to_sympy()], [-sympy.I, sympy.I])

    def test_in_field(self):
        answer = resolvent.solve("char 2\nadjoin a^2 + a + 1\nx*y = a", in_field=True)
        self.assertEqual([str(point["y"]) for point in answer.points], ["a", "1", "a+1"])

    def test_algebraic_values(self):
        formula = resolvent.solve("x^2 = u", parameters="u")
        answer = resolvent.specialize(formula, {"u": "w + 1"}, adjoin=["w^2 - w - 1"], roots="field")
        self.assertEqual([str(point["x"]) for point in answer.points], ["-w", "w"])
