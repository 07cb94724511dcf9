"""Numbers computed from columns. Their meaning is in Rust; this builds their text."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from numbers import Real

from pskyline import _native
from pskyline._arguments import Name, whole_number
from pskyline._conditions import VALUES, Condition, value_text
from pskyline._errors import InputError


class Term:
    """A column or a number computed from columns, such as `col("price") / col("carat")`.

    Terms combine with each other and with numbers by `+`, `-`, `*`, `/` and `abs()`. `Term(text)`
    reads one from its text, and `str()` gives that text. A comparison, such as
    `col("price") <= 400`, is a `Condition`. Two terms are compared by their difference, in floats.
    """

    __slots__ = ("_text",)
    # Makes NumPy's scalars leave `2.0 * term` to us.
    __array_ufunc__ = None

    def __init__(self, text: str) -> None:
        self._text = _native.term(text)

    def __add__(self, other: Operand) -> Term:
        return _joined(self, "+", other)

    def __radd__(self, other: Operand) -> Term:
        return _joined(other, "+", self)

    def __sub__(self, other: Operand) -> Term:
        return _joined(self, "-", other)

    def __rsub__(self, other: Operand) -> Term:
        return _joined(other, "-", self)

    def __mul__(self, other: Operand) -> Term:
        return _joined(self, "*", other)

    def __rmul__(self, other: Operand) -> Term:
        return _joined(other, "*", self)

    def __truediv__(self, other: Operand) -> Term:
        return _joined(self, "/", other)

    def __rtruediv__(self, other: Operand) -> Term:
        return _joined(other, "/", self)

    def __neg__(self) -> Term:
        return 0 - self

    def __abs__(self) -> Term:
        return self._call("abs")

    def __lt__(self, other: object) -> Condition:
        return self._compared("<", other)

    def __le__(self, other: object) -> Condition:
        return self._compared("<=", other)

    def __ge__(self, other: object) -> Condition:
        return self._compared(">=", other)

    def __gt__(self, other: object) -> Condition:
        return self._compared(">", other)

    def __eq__(self, other: object) -> Condition:  # type: ignore[override]
        if not isinstance(other, (Term, *VALUES)):
            return NotImplemented
        return self._compared("=", other, truth=self is other)

    def __ne__(self, other: object) -> Condition:  # type: ignore[override]
        if not isinstance(other, (Term, *VALUES)):
            return NotImplemented
        return self._compared("!=", other, truth=self is not other)

    __hash__ = object.__hash__

    def isin(self, values: Iterable[object]) -> Condition:
        """Its value is one of these."""
        texts = [value_text(own) for own in ([values] if isinstance(values, str) else values)]
        if not texts:
            raise InputError("isin needs at least one value")
        return Condition([(str(self), "in", f"({', '.join(texts)})")])

    def between(self, low: object, high: object) -> Condition:
        """Its value is from `low` to `high`, both included."""
        return (self >= low) & (self <= high)

    def contains(self, text: str) -> Condition:
        """A column's text holds this text."""
        return Condition([(str(self), "contains", value_text(str(text)))])

    def _compared(self, sign: str, other: object, truth: bool | None = None) -> Condition:
        left, right = (self - other, 0) if isinstance(other, Term) else (self, other)
        return Condition([(str(left), sign, value_text(right))], truth=truth)

    def log(self) -> Term:
        """The natural logarithm."""
        return self._call("log")

    def sqrt(self) -> Term:
        """The square root."""
        return self._call("sqrt")

    def min(self, *others: Operand) -> Term:
        """In each row, the least of this and `others`. Without any, the least of the repeats."""
        return self._call("min", *others)

    def max(self, *others: Operand) -> Term:
        """In each row, the greatest of this and `others`. Without any, that of the repeats."""
        return self._call("max", *others)

    def coalesce(self, *others: Operand) -> Term:
        """In each row, the first of this and `others` that is not missing."""
        return self._call("coalesce", *others)

    def round(self, step: Number) -> Term:
        """The nearest multiple of `step`. Halves go away from zero."""
        return Term(f"round({self}, {number_text(step)})")

    def floor(self, step: Number) -> Term:
        """The nearest multiple of `step` that is not larger."""
        return Term(f"floor({self}, {number_text(step)})")

    def position(self, *values: object) -> Term:
        """The place of a column's cell among `values`, from 1. Others come one after the last."""
        return Term(f"position({self}, {listed(values)})")

    def number(self, place: int = 1) -> Term:
        """The number at `place` in a column's text, such as the second of "1920 x 1080"."""
        return Term(f"number({self}, {whole_number(place, 'place', 1)})")

    def mean(self) -> Term:
        """The mean of an alternative's repeats."""
        return self._call("mean")

    def median(self) -> Term:
        """The median of an alternative's repeats."""
        return self._call("median")

    def geomean(self) -> Term:
        """The geometric mean of an alternative's repeats."""
        return self._call("geomean")

    def quantile(self, level: Number) -> Term:
        """The quantile of an alternative's repeats at a `level` between 0 and 1."""
        return self._call("quantile", level)

    def _call(self, function: str, *others: Operand) -> Term:
        return Term(f"{function}({', '.join(map(_operand, (self, *others)))})")

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Term({self._text!r})"


Number = float | Decimal
Operand = Term | Number


def col(name: Name) -> Term:
    """The column called `name`, to compute with."""
    return Term(_native.quoted(str(name)))


def term_text(column: Name | Term) -> str:
    return str(column if isinstance(column, Term) else col(column))


def number_text(value: object) -> str:
    return _native.number(str(value))


def listed(values: tuple[object, ...]) -> str:
    """Values that were given one by one or as one list."""
    only = values[0] if len(values) == 1 else None
    each: Iterable[object] = only if isinstance(only, list | tuple) else values
    return ", ".join(_native.quoted(str(value)) for value in each)


def _operand(value: object) -> str:
    if isinstance(value, Term):
        return f"({value})"
    if isinstance(value, Real | Decimal):
        return number_text(value)
    raise InputError(f"a term takes numbers and terms, not {value!r}; a column is col(name)")


def _joined(left: object, sign: str, right: object) -> Term:
    return Term(f"{_operand(left)} {sign} {_operand(right)}")
