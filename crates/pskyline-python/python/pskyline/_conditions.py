"""Conditions built from terms. Their meaning is in Rust; this builds their text."""

from __future__ import annotations

import datetime
import itertools
import warnings
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from pskyline import _native
from pskyline._errors import InputError

# A term, a sign or a word, and a value.
Test = tuple[str, str, str]
# What a term can be compared with.
VALUES = (
    *(str, Real, Decimal, np.bool_),
    *(datetime.date, datetime.time, datetime.timedelta, np.datetime64),
)
JOINING = "join conditions with & or |, each in parentheses; `and`, `or` and `1 < x < 2` cannot"


OPPOSITES = {"<": ">=", "<=": ">", "=": "!=", "in": "not in", "contains": "not contains"}
OPPOSITES |= {opposite: sign for sign, opposite in OPPOSITES.items()}


class Condition:
    """A test of each row, such as `col("price") <= 400`, for `where`. It has `&`, `|` and `~`.

    It means what its text would: words are compared ignoring case, and a missing value meets
    neither a comparison nor its opposite. But `== "NA"` tests for one, unless a row has that word.

    Make one by comparing a term. The constructor is internal, and may change.
    """

    __slots__ = ("_clauses", "_truth")
    # NumPy and pandas then leave `mask & condition` to us.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    def __init__(self, *clauses: Sequence[Test], truth: bool | None = None) -> None:
        """A row must pass some test of each clause. `truth` is what `==` gives for two objects."""
        self._clauses, self._truth = clauses, truth

    def __and__(self, other: Condition) -> Condition:
        return Condition(*self._clauses, *_clauses_of(other))

    def __or__(self, other: Condition) -> Condition:
        return Condition(*((*a, *b) for a in self._clauses for b in _clauses_of(other)))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Condition:
        picks = itertools.product(*self._clauses)
        return Condition(*([(a, OPPOSITES[sign], b) for a, sign, b in own] for own in picks))

    def __bool__(self) -> bool:
        if self._truth is None:
            raise TypeError(JOINING)
        warnings.warn(f"this compares the term itself, not its rows; {JOINING}", stacklevel=2)
        return self._truth

    def __repr__(self) -> str:
        return f"Condition({', '.join(map(repr, texts_of(self)))})"


def texts_of(given: str | Condition) -> list[str]:
    """The conditions that a row must all meet, as text."""
    if not isinstance(given, Condition):
        return [given]
    return [" or ".join(map(" ".join, clause)) for clause in given._clauses]


def _clauses_of(other: object) -> Sequence[Sequence[Test]]:
    if not isinstance(other, Condition):
        raise InputError(
            "a condition joins only another; with a mask, pass where=[mask, condition]"
        )
    return other._clauses


def value_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Real | Decimal):
        return str(value)
    if isinstance(value, datetime.timedelta):
        return _native.quoted(f"{value.total_seconds()} s")
    if isinstance(value, VALUES):
        return _native.quoted(str(value))
    raise InputError(f"a condition cannot compare with {value!r}; for no value, use a mask")
