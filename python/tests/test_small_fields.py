import unittest

import resolvent


class SmallFields(unittest.TestCase):
    def test_roots_of_parameters(self):
        cells = resolvent.cases("x^2 + b*x = a", parameters="a, b", characteristic=2).cells
        self.assertEqual([(c.distinct, c.parameter_root) for c in cells], [(2, 1), (1, 2)])
        self.assertEqual(resolvent.solve("x^9 = a", parameters="a", characteristic=3).parameter_root, 9)

    def test_forms_with_polynomials(self):
        cell, = resolvent.cases("x^2 = x, y^2 = y", characteristic=2).cells
        self.assertEqual((str(cell.extension), str(cell.resolution.form["x"])), ("alpha^2+alpha+1", "alpha"))
        formula = resolvent.solve("x^2 + x = a, y^2 + y = a^3", parameters="a", characteristic=2)
        self.assertEqual((str(formula.resolution.form["x"]), formula.resolution.form["y"]), ("a", 1))
        self.assertEqual(str(resolvent.solve("x^2 = x, y^2 = y", characteristic=2).resolution.form["x"]), "w")
