"""The result of classify."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Union

from ._numbers import read_rational
from ._polynomial import Polynomial
from ._result import Result
from ._tables import MOST_ROWS, Table, counted


@dataclass(frozen=True)
class Region:
    """A point of the parameters, and the number of real solutions on its whole connected component."""

    sample: dict[str, Union[int, Fraction]]
    count: int


class Classification(Result):
    """The number of real solutions that meet the sign conditions, on each open region of the parameters."""

    @cached_property
    def limits(self) -> tuple[Polynomial, ...]:
        """They are positive on the part of the space that is classified."""
        return self._ring.polynomials(self.data["limits"])

    @cached_property
    def border(self) -> tuple[Polynomial, ...]:
        """Irreducible polynomials, off whose zeros the number is locally constant."""
        return self._ring.polynomials(self.data["border"])

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        """At least one for each connected component off the border, by ascending count."""
        return tuple(Region(dict(zip(self.parameters, map(read_rational, region["sample"]))), region["count"])
                     for region in self.data["regions"])

    @property
    def counts(self) -> tuple[int, ...]:
        """The numbers that occur, ascending."""
        return tuple(sorted({region["count"] for region in self.data["regions"]}))

    def _summary(self) -> str:
        counts, border = ", ".join(map(str, self.counts)) or "no region", counted(len(self.border), "factor")
        return f"Real solutions for real {', '.join(self.parameters)}: {counts}, off a border of {border}"

    def _table(self) -> Table:
        rows = [[str(region["count"]), *region["sample"]] for region in self.data["regions"][:MOST_ROWS]]
        return Table(["count", *self.parameters], rows, len(self.data["regions"]))
