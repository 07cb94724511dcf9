from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Names,
    Scope,
    optional_count,
    warn,
    whole_number,
)
from pskyline._errors import InputError
from pskyline._frames import Frame
from pskyline._preference import Preference

Table = TypeVar("Table")
Levels = int | Literal["all"] | None


def best(
    frame: Table,
    prefer: Preference | str,
    *,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    top: int | None = None,
    where: Conditions = None,
    distinct: bool = False,
    missing: Missing = "worst",
) -> Table:
    """The rows that no other beats, in their own order and as the same kind of frame.

    With `by`, only rows that agree in those columns compete. `levels` adds the next best rows,
    and `at_least` adds whole levels until each group has that many. `top` gives exactly that many,
    spread over the last level. `where` takes conditions such as "price <= 1500", and `distinct`
    keeps the first of rows that are equal on every attribute. `missing` ranks a null or NaN as the
    worst value, drops its row, or raises `InputError`.
    """
    view, scope = Frame(frame), Scope.of(by, where, missing, distinct)
    return cast(Table, view.take(_rank(view, prefer, scope, levels, at_least, top)[0]))


def best_indices(
    frame: Any,
    prefer: Preference | str,
    *,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    top: int | None = None,
    where: Conditions = None,
    distinct: bool = False,
    missing: Missing = "worst",
) -> NDArray[np.intp]:
    """The positions of the rows that `best` returns."""
    scope = Scope.of(by, where, missing, distinct)
    return _rank(Frame(frame), prefer, scope, levels, at_least, top)[0]


def levels(
    frame: Any,
    prefer: Preference | str,
    *,
    by: Names = None,
    where: Conditions = None,
    missing: Missing = "worst",
) -> NDArray[np.int64]:
    """Each row's level: 1 for the best rows, 2 for the best of the rest, 0 for a dropped row."""
    view = Frame(frame)
    rows, found = _rank(view, prefer, Scope.of(by, where, missing), "all", None, None)
    every = np.zeros(view.row_count, np.int64)
    every[rows] = found
    return every


def _rank(
    frame: Frame,
    prefer: Preference | str,
    scope: Scope,
    levels: Levels,
    at_least: int | None,
    top: int | None,
) -> tuple[NDArray[np.intp], NDArray[np.uint32]]:
    if levels is not None and at_least is not None:
        raise InputError("give levels or at_least, not both")
    if top is not None and (levels is not None or at_least is not None):
        raise InputError("top goes with neither levels nor at_least")
    count = None if levels == "all" else whole_number(1 if levels is None else levels, "levels", 1)
    wanted = optional_count(at_least, "at_least"), optional_count(top, "top")
    result = _native.rank(frame, str(prefer), scope, count, *wanted)
    warn(result["notes"], stacklevel=4)
    return result["rows"], result["levels"]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Whether `row` is among the `best`, and how it fares against the row `versus`.

    `verdict` is "wins", "loses", "equal" or "trade-off", and None if there is no other row.
    `reasons` maps each gain of the winner to the losses that it outranks. `values` has each
    attribute in both rows, as numbers, and `near_ties` names those whose values differ but tie.
    """

    row: int
    best: bool
    versus: int | None
    verdict: str | None
    better_in: list[str]
    worse_in: list[str]
    reasons: dict[str, list[str]]
    near_ties: list[str] = field(default_factory=list)
    values: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)


def why(
    frame: Any,
    prefer: Preference | str,
    row: int,
    *,
    versus: int | None = None,
    by: Names = None,
    where: Conditions = None,
    missing: Missing = "worst",
) -> Explanation:
    """Compares `row` with `versus`, or else with a best row that beats it, if there is one."""
    row = whole_number(row, "row")
    other = None if versus is None else whole_number(versus, "versus")
    result = _native.why(Frame(frame), str(prefer), Scope.of(by, where, missing), row, other)
    warn(result["notes"])
    return Explanation(
        row=row,
        best=result["best"],
        versus=result["versus"],
        verdict=result["verdict"],
        better_in=result["better_in"],
        worse_in=result["worse_in"],
        reasons=dict(result["reasons"]),
        near_ties=result["near_ties"],
        values={name: (own, other) for name, (own, other) in result["values"]},
    )
