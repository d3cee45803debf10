"""What a caller may say of a system: its branches, an inner map, or that it is projective."""

import unittest

import resolvent


class Given(unittest.TestCase):
    def test_parts(self):
        curve = "params e\n(y^2 - e)*(e*y - 1)"
        lifted = resolvent.from_parts(curve, resolvent.branches(curve, order=1))
        self.assertEqual(lifted.data["resolution"], resolvent.solve(curve).data["resolution"])
        with self.assertRaisesRegex(resolvent.InputError, "not all there"):
            resolvent.from_parts(curve, resolvent.branches("params e\ny^2 - e", order=1))

    def test_inner_map(self):
        answer = resolvent.solve(["x^2 + x*y + y^2 = 7", "x^2*y + x*y^2 = 6"], inner=["x + y", "x*y"])
        self.assertEqual((answer.distinct, answer.outer), (6, ("y1^2-y2-7", "y1*y2-6")))
        with self.assertRaisesRegex(resolvent.InputError, "no outer system"):
            resolvent.solve(["x = 1", "y = 2"], inner=["x + y", "x*y"])

    def test_projective(self):
        answer = resolvent.solve("y^2*(x - 2*y)", ["x", "y"], projective=True)
        self.assertEqual((answer.projective, answer.chart, answer.multiplicities),
                         (True, {"x": 1, "y": 0}, {1: 1, 2: 1}))
        self.assertEqual([float(s["y"]) for s in answer.real], [0, 0.5])
        self.assertTrue(resolvent.verify("y^2*(x - 2*y)", answer, ["x", "y"]))
        lines = resolvent.decompose("x*y", ["x", "y", "z"], projective=True)
        self.assertEqual([c.dimension for c in lines.cells[0].components], [1, 1])
        self.assertFalse(resolvent.solve("x = 1").projective)
