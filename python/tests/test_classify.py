import unittest
from fractions import Fraction

import resolvent


class Classify(unittest.TestCase):
    def test_regions_and_points(self):
        answer = resolvent.classify(["x^3 + p*x + q", "2*q > 1"], parameters="p, q")
        self.assertEqual(([str(a) for a in answer.border], answer.counts), (["2*q-1", "4*p^3+27*q^2"], (1, 3)))
        self.assertEqual([str(a) for a in answer.limits], ["2*q-1"])
        self.assertIn("1, 3", repr(answer))
        for region in answer.regions:
            self.assertGreater(region.sample["q"], Fraction(1, 2))
            self.assertEqual(len(resolvent.specialize(answer, region.sample).real), region.count)
        self.assertEqual(len(resolvent.specialize(answer, {"p": -3, "q": 2}).real), 2)
        self.assertIsInstance(resolvent.specialize(answer, {"q": 2}), resolvent.Classification)
