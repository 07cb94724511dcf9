"""Checks what Python's types cannot."""

import operator
import os
import warnings
from collections.abc import Iterable
from typing import Any, Literal, cast

from pskyline._conditions import Condition, texts_of
from pskyline._errors import DataWarning, InputError

Name = str | int
Names = Name | Iterable[Name] | None
Conditions = str | Condition | Iterable[str | Condition] | None
# Conditions, and boolean masks of any library.
Where = Any
Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]
Missing = Literal["worst", "drop", "error"]
# The JSON forms of the application's types.
Spec = dict[str, Any]
Change = dict[str, Any]


def names(columns: Names) -> list[str]:
    if columns is None:
        return []
    return [str(columns)] if isinstance(columns, str | int) else [str(each) for each in columns]


def paths(given: Paths) -> list[str]:
    return [
        os.fspath(each) for each in ([given] if isinstance(given, str | os.PathLike) else given)
    ]


def spec_of(
    by: Names = None,
    where: Conditions = None,
    missing: str = "worst",
    per: Names = None,
    across: Names = None,
    **more: Any,
) -> Spec:
    conditions: list[Any] = []
    if where is not None:
        is_one = isinstance(where, str) or not isinstance(where, Iterable)
        for own in cast(Iterable[Any], [where] if is_one else where):
            conditions += texts_of(own)
    if not all(isinstance(each, str) for each in conditions):
        raise InputError(
            "where takes conditions as text, such as 'price <= 1500', or as col('price') <= 1500"
        )
    columns = {"by": names(by), "per": names(per), "across": names(across)}
    return {**columns, "filters": conditions, "missing": missing, "uncounted": True, **more}


def optional_count(value: Any, what: str) -> int | None:
    return None if value is None else whole_number(value, what, 1)


def whole_number(value: Any, what: str, least: int = 0) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or not least <= value < 2**63:
        raise InputError(f"{what} must be a whole number from {least}, not {value!r}")
    return operator.index(value)


def warn(notes: list[str], stacklevel: int = 3) -> None:
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=stacklevel)
