"""The polynomials of a result. They keep the program's text, and are read when they are used."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Optional, Union

from ._numbers import abridged, read_rational
from ._optional import Expr, sympy

Rational = Union[int, Fraction]
Monomial = tuple[tuple[str, int], ...]

_NUMBER = re.compile(r"-?[0-9/]+")
_ROOT = re.compile(r"(sqrt|cbrt|root)\((-?[0-9]+),?([0-9]*)\)")
# A sign between the brackets of an index is no operator.
_TERM = re.compile(r"([-+]?)((?:[^-+\[(]+|\[[^]]*\]|\([^)]*\))+)")


class Ring(NamedTuple):
    """What the parts of one result share."""

    characteristic: int
    symbols: Mapping[str, Expr]
    """The caller's own, by name. A new symbol would not equal one that has assumptions."""
    generators: Mapping[str, str] = {}
    """The minimal polynomial of each algebraic number."""

    def symbol(self, name: str) -> Expr:
        if name in self.generators and name not in self.symbols:
            if root := _ROOT.fullmatch(name):
                return sympy().root(int(root[2]), {"sqrt": 2, "cbrt": 3}.get(root[1]) or int(root[3]))
            if self.generators[name] == "I^2+1" and not self.characteristic:
                return sympy().I
        return self.symbols[name] if name in self.symbols else sympy().Symbol(name)

    def element(self, text: str) -> "Coefficient":
        return read_rational(text) if _NUMBER.fullmatch(text) else Polynomial(text, self)

    def polynomials(self, texts: Sequence[str]) -> tuple["Polynomial", ...]:
        return tuple(Polynomial(text, self) for text in texts)


class Polynomial:
    """A polynomial with exact coefficients. Its str is in the input language."""

    def __init__(self, text: str, ring: Ring) -> None:
        self._text, self._ring = text, ring

    @property
    def characteristic(self) -> int:
        return self._ring.characteristic

    @cached_property
    def terms(self) -> Mapping[Monomial, Rational]:
        """The coefficient of each monomial, leading term first. That of 3*a^2*b is under (("a", 2), ("b", 1))."""
        terms = {}
        for sign, term in _TERM.findall(self._text):
            factors = term.split("*")
            coefficient = read_rational(factors.pop(0)) if term[0].isdigit() else 1
            powers = (factor.partition("^") for factor in factors)
            if coefficient:
                monomial = tuple((name, int(exponent or 1)) for name, _, exponent in powers)
                terms[monomial] = -coefficient if sign == "-" else coefficient
        return terms

    def to_sympy(self) -> Expr:
        """Returns an expression. Over F_p its coefficients are integers that stand for their residues."""
        return sympy().Add(*(
            sympy().Mul(to_sympy(coefficient), *(self._ring.symbol(name)**exponent for name, exponent in monomial))
            for monomial, coefficient in self.terms.items()))

    def _sympy_(self) -> Expr:
        return self.to_sympy()

    def _constant(self) -> Optional[Rational]:
        return read_rational(self._text) if _NUMBER.fullmatch(self._text) else None

    def _key(self) -> tuple[int, frozenset[object]]:
        return self.characteristic, frozenset((frozenset(monomial), c) for monomial, c in self.terms.items())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self._key() == other._key()
        return self._constant() is not None and self._constant() == other

    def __hash__(self) -> int:
        return hash(self._key() if self._constant() is None else self._constant())

    def __bool__(self) -> bool:
        return self._text != "0"

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return abridged(self._text)


Coefficient = Union[int, Fraction, Polynomial]


class Univariate(Polynomial):
    """A polynomial in one name, whose coefficients may be polynomials in others."""

    def __init__(self, coefficients: Sequence[str], variable: str, ring: Ring) -> None:
        self._coefficients = coefficients
        self.variable = variable
        terms = [_times(sign, term, variable, exponent)
                 for exponent, coefficient in reversed(list(enumerate(coefficients))) if coefficient != "0"
                 for sign, term in _TERM.findall(coefficient)]
        super().__init__("".join(terms).removeprefix("+") or "0", ring)

    @property
    def degree(self) -> int:
        """The degree in the variable, and -1 for zero."""
        return len(self._coefficients) - 1

    @cached_property
    def coefficients(self) -> tuple[Coefficient, ...]:
        """The coefficients, ascending."""
        return tuple(map(self._ring.element, self._coefficients))


def _times(sign: str, term: str, variable: str, exponent: int) -> str:
    if exponent > 0:
        power = variable if exponent == 1 else f"{variable}^{exponent}"
        term = power if term == "1" else f"{term}*{power}"
    return (sign or "+") + term


def to_sympy(value: Coefficient) -> Expr:
    if isinstance(value, Polynomial):
        return value.to_sympy()
    return sympy().Rational(value.numerator, value.denominator)
