"""Conditions built from terms. Their meaning is in Rust; this builds their text."""

from __future__ import annotations

import datetime
import warnings
from decimal import Decimal
from numbers import Real

import numpy as np

from pskyline import _native
from pskyline._errors import InputError

# What a term can be compared with.
VALUES = (
    *(str, Real, Decimal, np.bool_),
    *(datetime.date, datetime.time, datetime.timedelta, np.datetime64),
)
JOINING = "join conditions with & or |, each in parentheses; `and`, `or` and `1 < x < 2` cannot"


class Condition:
    """A test of each row, such as `col("price") <= 400`, for `where`. Join them with `&` and `|`.

    As in text, a missing value meets none, and words are compared ignoring case.
    """

    __slots__ = ("_truth", "texts")

    def __init__(self, *texts: str, truth: bool | None = None) -> None:
        """A row must meet all the `texts`. `truth` is what `==` of two objects would have given."""
        self.texts, self._truth = texts, truth

    def __and__(self, other: Condition) -> Condition:
        if not isinstance(other, Condition):
            return NotImplemented
        return Condition(*self.texts, *other.texts)

    def __or__(self, other: Condition) -> Condition:
        if not isinstance(other, Condition):
            return NotImplemented
        return Condition(*(f"{a} or {b}" for a in self.texts for b in other.texts))

    def __bool__(self) -> bool:
        if self._truth is None:
            raise TypeError(JOINING)
        warnings.warn(f"this compares the term itself, not its rows; {JOINING}", stacklevel=2)
        return self._truth

    def __repr__(self) -> str:
        return f"Condition({', '.join(map(repr, self.texts))})"


def value_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Real | Decimal):
        return str(value)
    if isinstance(value, datetime.timedelta):
        return _native.quoted(f"{value.total_seconds()} s")
    if isinstance(value, VALUES):
        return _native.quoted(str(value))
    raise InputError(f"a condition cannot compare with {value!r}; for no value, use isna()")
