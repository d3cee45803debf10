"""Systems at values, and at the rows of a table."""

import pathlib
import tempfile
import unittest
from fractions import Fraction

import resolvent


class Rows(unittest.TestCase):
    def test_values(self):
        answer = resolvent.solve(["x^2 = a"], values={"a": Fraction(9, 4)})
        self.assertEqual([float(s["x"]) for s in answer.real], [-1.5, 1.5])
        self.assertTrue(resolvent.verify(["x^2 = a"], answer, values={"a": "2.25"}))

    def test_rows_with_labels_and_a_bad_one(self):
        given = [{"run": 'say "a, b"', "a": 4}, {"run": "double", "a": 0}, {"a": "four"}, {}, {"a": -0.5}]
        with self.assertWarnsRegex(resolvent.ResolventWarning, "2 of 5 rows"):
            rows = resolvent.solve_each(["x^2 = a"], given)
        self.assertEqual([row.labels["run"] for row in rows], ['say "a, b"', "double", "", "", ""])
        self.assertEqual([None if row.error else len(row.answer.real) for row in rows], [2, 1, None, None, 0])
        self.assertEqual(rows[4].values, {"a": Fraction(-1, 2)})
        with self.assertRaisesRegex(resolvent.Absent, "not a value"):
            rows[2].answer

    def test_columns_and_files(self):
        system = "params a, b\nx^2 + a*x + b"
        by_columns = resolvent.solve_each(system, {"a": [0, 2], "b": [-1, 1]})
        self.assertEqual([row.answer.multiplicities for row in by_columns], [{1: 2}, {2: 1}])
        with tempfile.TemporaryDirectory() as directory:
            path = pathlib.Path(directory, "rows.csv")
            path.write_text("B;A\n-1;0\n1;2\n")
            self.assertEqual([row.answer.real[0]["x"] for row in resolvent.solve_each(system, path)], [-1, -1])
        self.assertEqual(resolvent.solve_each(system, []), [])
        with self.assertRaisesRegex(resolvent.InputError, "^rows: no column is named b"):
            resolvent.solve_each(system, [{"a": 1}])
