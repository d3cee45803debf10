import pathlib
import tempfile
import unittest

import resolvent


class Sample(unittest.TestCase):
    def test_points(self):
        answer = resolvent.sample("(x^2 - 2)^2 + (y - 1)^2", show="x^2")
        self.assertTrue(answer.finite)
        self.assertEqual([(float(p["x"]), p["y"], p.shown) for p in answer.real],
                         [(-2**0.5, 1, (2,)), (2**0.5, 1, (2,))])
        self.assertEqual([sorted(r.v) for r in answer.exact], [["x", "y"]] * 2)
        self.assertIn("2 points", repr(answer))
        self.assertNotIn("multiplicity", repr(answer))
        with self.assertRaises(resolvent.Absent):
            answer.holds

    def test_claims(self):
        self.assertTrue(resolvent.sample(["x*y = 1", "x > 0"], claim="x + y >= 2").holds)
        answer = resolvent.sample(["x*y = 1"], claim="x + y >= 2")
        self.assertEqual((answer.holds, answer.finite), (False, False))
        self.assertLess(float(answer.real[0]["x"]), 0)
        with tempfile.TemporaryDirectory() as directory:
            path = pathlib.Path(directory, "answer.json")
            answer.save(path)
            self.assertEqual(resolvent.load(path).real, answer.real)
