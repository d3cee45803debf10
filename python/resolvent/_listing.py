"""Listed solutions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Optional, TypeVar, Union, overload

from ._errors import InputError
from ._expressions import name_of
from ._numbers import abridged, write_number
from ._optional import Array, Expr, numpy
from ._polynomial import Coefficient, Ring, to_sympy
from ._tables import MOST_ROWS, Table
from ._values import Complex, Real, certain_decimal

Json = Mapping[str, Any]
V = TypeVar("V", bound=Union[Real, Complex, Coefficient])


class Solution(Mapping[str, V]):
    """The value of each variable, by its name or its SymPy symbol."""

    def __init__(self, values: Mapping[str, V], multiplicity: Optional[int], shown: Sequence[Optional[V]],
                 ring: Ring) -> None:
        self._values: Mapping[str, V] = values
        self._ring = ring
        self.multiplicity = multiplicity
        """None for a point of sample, and over a tiny field, where it may be unknown."""
        self.shown: tuple[Optional[V], ...] = tuple(shown)
        """The value of each expression of show, or None where it is undefined."""

    def __getitem__(self, variable: Union[str, Expr]) -> V:
        try:
            return self._values[name_of(variable)]
        except InputError:
            raise KeyError(variable) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def to_sympy(self) -> dict[Expr, Expr]:
        """Returns what subs takes."""
        return {self._ring.symbol(name): _to_sympy(value) for name, value in self.items()}

    def _cells(self) -> list[str]:
        return [*map(_cell, self.values()), *map(_cell, self.shown), str(self.multiplicity or "?")]

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: {_cell(value)}" for name, value in self.items()) + "}"


class Listing(Sequence[Solution[V]]):
    """Solutions in the program's order. It displays as a table."""

    def __init__(self, solutions: Sequence[Solution[V]], data: Json, dtype: str) -> None:
        self._solutions: Sequence[Solution[V]] = solutions
        self._variables, self._show, self._dtype = data["variables"], data.get("show", []), dtype
        self._sampled = "finite" in data

    @overload
    def __getitem__(self, index: int) -> Solution[V]: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Solution[V]]: ...

    def __getitem__(self, index: Union[int, slice]) -> Union[Solution[V], Sequence[Solution[V]]]:
        return self._solutions[index]

    def __len__(self) -> int:
        return len(self._solutions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Listing, list, tuple)) and list(self) == list(other)

    def to_sympy(self) -> list[dict[Expr, Expr]]:
        return [solution.to_sympy() for solution in self]

    def to_numpy(self) -> Array:
        """Returns a row for each solution and a column for each variable."""
        plain: Callable[[Any], object] = {"float64": float, "complex128": complex}.get(self._dtype, lambda v: v)
        values = [plain(value) for solution in self for value in solution.values()]
        return numpy().array(values, self._dtype).reshape(len(self), len(self._variables))

    def __array__(self, dtype: object = None, copy: Optional[bool] = None) -> Array:
        return self.to_numpy().astype(dtype or self._dtype)

    def _table(self) -> Table:
        header = ["#", *self._variables, *self._show, "multiplicity"]
        rows = [[str(i), *solution._cells()] for i, solution in enumerate(self[:MOST_ROWS])]
        columns = len(header) - all(s.multiplicity == 1 or self._sampled for s in self)
        return Table(header[:columns], [row[:columns] for row in rows], len(self))

    def __repr__(self) -> str:
        return self._table().text() if self else "[]"

    def _repr_html_(self) -> str:
        return self._table().html()


def _cell(value: object) -> str:
    if value is None:
        return "undefined"
    return abridged(write_number(value)) if isinstance(value, int) else repr(value)


def _to_sympy(value: Union[Real, Complex, Coefficient]) -> Expr:
    return value.to_sympy() if isinstance(value, (Real, Complex)) else to_sympy(value)


def real_listing(data: Json, ring: Ring) -> Listing[Real]:
    def solution(box: Json) -> Solution[Real]:
        shown = [Real(s["re"], s["re_decimal"]) if "re" in s else None for s in box.get("shown", ())]
        return Solution(dict(zip(data["variables"], _parts(box, "re"))), box.get("multiplicity"), shown, ring)
    return Listing([solution(box) for box in data.get("real", ())], data, "float64")


def complex_listing(data: Json, ring: Ring) -> Listing[Complex]:
    def solution(box: Json) -> Solution[Complex]:
        values = map(Complex, _parts(box, "re"), _parts(box, "im"))
        shown = [Complex(Real(s["re"], s["re_decimal"]), Real(s["im"], s["im_decimal"])) if "re" in s else None
                 for s in box.get("shown", ())]
        return Solution(dict(zip(data["variables"], values)), box["multiplicity"], shown, ring)
    return Listing([solution(box) for box in data.get("complex", ())], data, "complex128")


def _parts(box: Json, part: str) -> list[Real]:
    decimals = box.get(part + "_decimal") or map(certain_decimal, box[part])  # older releases stored none
    return list(map(Real, box[part], decimals))


def point_listing(data: Json, ring: Ring) -> Listing[Coefficient]:
    def solution(point: Json) -> Solution[Coefficient]:
        values = map(ring.element, point["values"])
        shown = [ring.element(s["value"]) if "value" in s else None for s in point.get("shown", ())]
        return Solution(dict(zip(data["variables"], values)), point.get("multiplicity"), shown, ring)
    solutions = [solution(point) for point in data.get("points", ())]
    words = 0 < ring.characteristic < 2**63 and all(isinstance(v, int) for s in solutions for v in s.values())
    return Listing(solutions, data, "int64" if words else "object")
