from dataclasses import dataclass
from typing import Any, Literal, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Missing, Names, names, warn, whole_number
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
    missing: Missing = "worst",
) -> Table:
    """The rows that no other beats, in their own order and as the same kind of frame.

    With `by`, only rows that agree in those columns compete. `levels` adds the next best rows,
    and `at_least` adds whole levels until each group has that many. `missing` ranks a null or NaN
    as the worst value, drops its row, or raises `InputError`.
    """
    view = Frame(frame)
    return cast(Table, view.take(_rank(view, prefer, by, levels, at_least, missing)[0]))


def best_indices(
    frame: Any,
    prefer: Preference | str,
    *,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    missing: Missing = "worst",
) -> NDArray[np.intp]:
    """The positions of the rows that `best` returns."""
    return _rank(Frame(frame), prefer, by, levels, at_least, missing)[0]


def levels(
    frame: Any, prefer: Preference | str, *, by: Names = None, missing: Missing = "worst"
) -> NDArray[np.int64]:
    """Each row's level: 1 for the best rows, 2 for the best of the rest, 0 for a dropped row."""
    view = Frame(frame)
    rows, found = _rank(view, prefer, by, "all", None, missing)
    every = np.zeros(view.row_count, np.int64)
    every[rows] = found
    return every


def _rank(
    frame: Frame,
    prefer: Preference | str,
    by: Names,
    levels: Levels,
    at_least: int | None,
    missing: Missing,
) -> tuple[NDArray[np.intp], NDArray[np.uint32]]:
    if levels is not None and at_least is not None:
        raise InputError("give levels or at_least, not both")
    count = None if levels == "all" else whole_number(1 if levels is None else levels, "levels", 1)
    wanted = None if at_least is None else whole_number(at_least, "at_least", 1)
    result = _native.rank(frame, str(prefer), names(by), missing, count, wanted)
    warn(result["notes"], stacklevel=4)
    return result["rows"], result["levels"]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Whether `row` is among the `best`, and how it fares against the row `versus`.

    `verdict` is "wins", "loses", "equal" or "trade-off", and None if there is no other row.
    `reasons` maps each gain of the winner to the losses that it outranks.
    """

    row: int
    best: bool
    versus: int | None
    verdict: str | None
    better_in: list[str]
    worse_in: list[str]
    reasons: dict[str, list[str]]


def why(
    frame: Any,
    prefer: Preference | str,
    row: int,
    *,
    versus: int | None = None,
    by: Names = None,
    missing: Missing = "worst",
) -> Explanation:
    """Compares `row` with `versus`, or else with a best row that beats it, if there is one."""
    row = whole_number(row, "row")
    other = None if versus is None else whole_number(versus, "versus")
    result = _native.why(Frame(frame), str(prefer), names(by), missing, row, other)
    warn(result["notes"])
    return Explanation(
        row=row,
        best=result["best"],
        versus=result["versus"],
        verdict=result["verdict"],
        better_in=result["better_in"],
        worse_in=result["worse_in"],
        reasons=dict(result["reasons"]),
    )
