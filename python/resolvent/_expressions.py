"""From SymPy's expressions to the input language.

SymPy's own printer does not serve: it fails on long integers, and it writes a constant
such as I or E just as it writes a symbol of that name.
"""

import re

from ._errors import refusal
from ._numbers import is_number, write_number
from ._optional import Expr, is_sympy, sympy
from ._polynomial import Polynomial

_INDEXED = re.compile(r"(.+?)(?:\[\d+(?:,\d+)*\])?")


def name_of(symbol: object) -> str:
    r"""Returns the name by which a result knows a symbol: that of \theta_{1} is theta_1."""
    if isinstance(symbol, str):
        return symbol
    if not is_sympy(symbol) or not isinstance(symbol, (sympy().Symbol, sympy().Indexed)):
        raise refusal(f"{symbol!r} is neither a name nor a symbol")
    name = re.sub(r"[\\{}]|(?<=,) ", "", str(symbol))
    parts = _INDEXED.fullmatch(name)
    if not parts or not parts[1].isidentifier():
        raise refusal(f"the symbol {str(symbol)!r} needs a name of letters, digits and underscores")
    return name


def assumed_condition(symbol: Expr) -> str:
    """Returns what a symbol's assumptions say of its sign, or "".

    For a positive x SymPy turns x > 0 into True, so the assumption is all that is left of it.
    """
    for holds, relation in ((symbol.is_positive, ">"), (symbol.is_negative, "<"), (symbol.is_nonnegative, ">="),
                            (symbol.is_nonpositive, "<="), (symbol.is_zero, "="), (symbol.is_zero is False, "!=")):
        if holds:
            return f"{name_of(symbol)} {relation} 0"
    return ""


class Writer:
    """Writes expressions, and keeps the symbols that it meets by their names."""

    def __init__(self) -> None:
        self.symbols: dict[str, Expr] = {}

    def name(self, symbol: object) -> str:
        name = name_of(symbol)
        if not isinstance(symbol, str) and self.symbols.setdefault(name, symbol) != symbol:
            raise refusal(f"two different symbols have the name {name}; their assumptions may differ")
        return name

    def text(self, value: Expr) -> str:
        """Writes a string, a number or an expression."""
        if isinstance(value, (str, Polynomial)):
            return str(value)
        if is_sympy(value):
            return _number(value) if value.is_Rational or value.is_Float else self._sum(value)
        if is_number(value):
            return write_number(value)
        raise refusal(f"expected a string, a number or a SymPy expression, and not {type(value).__name__}")

    def condition(self, e: Expr) -> str:
        if isinstance(e, sympy().And):
            return ", ".join(map(self.condition, e.args))
        if e is sympy().true or e is sympy().false:
            return "0 = 0" if e else "1 = 0"
        if e.is_Relational:
            return f"{self._sum(e.lhs)} {'=' if e.rel_op == '==' else e.rel_op} {self._sum(e.rhs)}"
        return self._sum(e) + " = 0"

    def _sum(self, e: Expr) -> str:
        if e.is_Poly:
            e = e.as_expr()
        return " + ".join(map(self._product, e.args if e.is_Add else [e]))

    def _product(self, e: Expr) -> str:
        return "*".join(map(self._power, e.args if e.is_Mul else [e]))

    def _power(self, e: Expr) -> str:
        return f"{self._operand(e.base)}^{self._operand(e.exp)}" if e.is_Pow else self._operand(e)

    def _operand(self, e: Expr) -> str:
        if e.is_Add or e.is_Mul or e.is_Pow:
            return f"({self._sum(e)})"
        if isinstance(e, (sympy().Symbol, sympy().Indexed)):
            return self.name(e)
        if e is sympy().I:
            return "sqrt(-1)"
        if not e.is_Rational and not e.is_Float:
            what = type(e).__name__ if e.args else str(e)
            raise refusal(f"{what} is not a polynomial with algebraic coefficients: give it a symbol and an equation")
        text = _number(e)
        return text if text.isdigit() else f"({text})"


def _number(e: Expr) -> str:
    """A Float of the usual precision is written as Python's float is, since SymPy would drop its last digits."""
    if e.is_Float and e._prec == 53 and sympy().Float(float(e)) == e:
        return write_number(float(e))
    return write_number(e)
