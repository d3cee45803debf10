"""What all results have."""

import pathlib
from dataclasses import dataclass
from html import escape
from typing import Optional

from ._listing import Json
from ._polynomial import Polynomial, Ring, Univariate
from ._program import Outcome
from ._source import Path
from ._tables import Table


@dataclass(frozen=True)
class Evidence:
    """Whether a claim is proved, or else overwhelmingly probable, and by which checks."""

    proved: bool
    how: str


class Result:
    """The answer of a command."""

    def __init__(self, data: Json, outcome: Outcome, ring: Ring) -> None:
        self.data = data
        """The fields of the JSON, also those that have no attribute."""
        self.json = outcome.output
        """What the command prints with --format json."""
        self.warnings = outcome.warnings
        self.notes = outcome.notes
        """The rest of standard error, such as the cell in which a point lies."""
        self.characteristic = ring.characteristic
        self.variables: tuple[str, ...] = tuple(data["variables"])
        self.parameters: tuple[str, ...] = tuple(data.get("parameters", ()))
        ring = ring._replace(generators={g["name"]: g["minimal"] for g in data.get("field", ())})
        self.field = {g["name"]: Polynomial(g["minimal"], ring) for g in data.get("field", ())}
        """The algebraic numbers among the coefficients, each with its minimal polynomial over those before it."""
        self.extension = {g["name"]: Polynomial(g["minimal"], ring) for g in data.get("extension", ())}
        """Likewise those that only the resolution needs."""
        self.checked = {claim: Evidence(e["proved"], e["how"]) for claim, e in data["checked"].items()}
        self._ring = ring

    @property
    def proved(self) -> bool:
        """Whether every claim of the result is proved."""
        return all(evidence.proved for evidence in self.checked.values())

    @property
    def projective(self) -> bool:
        """Whether the solutions are taken up to scaling."""
        return bool(self.data.get("projective"))

    @property
    def chart(self) -> Optional[dict[str, int]]:
        """The coefficients of the linear form that is 1 at each projective solution, if the result names one."""
        return dict(zip(self.variables, map(int, self.data["chart"]))) if "chart" in self.data else None

    @property
    def outer(self) -> tuple[str, ...]:
        """The outer system for the option inner. Its names y1, y2, ... stand for those expressions."""
        return tuple(self.data.get("composition", {}).get("outer", ()))

    def save(self, path: Path) -> None:
        """Writes a file for load, and for the commands verify and specialize."""
        pathlib.Path(path).write_bytes(self.json.encode())

    def _fresh(self, name: str) -> str:
        """Adds underscores until the name is none of the input's."""
        while name in (*self.variables, *self.parameters, *self.field, *self.extension):
            name += "_"
        return name

    def _in_root(self, coefficients: list[str]) -> Univariate:
        return Univariate(coefficients, self._fresh("T"), self._ring)

    def _in_generator(self, coefficients: list[str]) -> Univariate:
        return Univariate(coefficients, self.data["generator"], self._ring)

    def _summary(self) -> str:
        return "A result"

    def _table(self) -> Optional[Table]:
        return None

    def _heading(self) -> str:
        return f"{self._summary()} ({'proved' if self.proved else 'overwhelmingly probable'})."

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.data == other.data

    def __repr__(self) -> str:
        table = self._table()
        return self._heading() + ("\n" + table.text() if table and table.rows else "")

    def _repr_html_(self) -> str:
        table = self._table()
        return f"<p>{escape(self._heading())}</p>" + (table.html() if table and table.rows else "")
