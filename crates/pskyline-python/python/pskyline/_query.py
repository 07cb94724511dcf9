import math
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Generic, Literal, TypeVar, cast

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
from pskyline._summaries import rows_or_summaries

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
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
) -> Table:
    """The rows that no other beats, in their own order and as the same kind of frame.

    With `by`, only rows that agree in those columns compete. `levels` adds the next best rows,
    and `at_least` adds whole levels until each group has that many. `top` gives exactly that many,
    spread over the last level. `where` takes conditions such as "price <= 1500", and `distinct`
    keeps the first of rows that are equal on every attribute. `missing` ranks a null or NaN as the
    worst value, drops its row, or raises `InputError`.

    With `per`, or an attribute that has an `error`, the rows are those of `chances`.
    """
    view, scope = Frame(frame), Scope.of(by, where, missing, distinct, per, across)
    found = _rank(view, prefer, scope, levels, at_least, top, _least(min_chance, top))
    return cast(Table, _listed(view, found, top))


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
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
) -> NDArray[np.intp]:
    """The positions of the rows that `best` returns."""
    scope = Scope.of(by, where, missing, distinct, per, across)
    least = _least(min_chance, top)
    return _rank(Frame(frame), prefer, scope, levels, at_least, top, least)["rows"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Chances(Generic[Table]):
    """The `rows` that are best by their measured values or may be so by their true ones.

    With repeats, `rows` has a row for each such alternative: the `per` columns, each attribute's
    summary, and "repeats", "best" and "chance". `indices` are their positions, an alternative's
    being that of its first row, and `best` says which are best as measured. `chance[position]` is
    the chance of being truly among the best, and `measure_next` has the positions of which more
    repeats would settle the most.
    """

    rows: Table = field(repr=False)
    indices: NDArray[np.intp]
    best: NDArray[np.bool_]
    chance: NDArray[np.float64] = field(repr=False)
    measure_next: list[int]


def chances(
    frame: Table,
    prefer: Preference | str,
    *,
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    by: Names = None,
    top: int | None = None,
    where: Conditions = None,
    missing: Missing = "worst",
) -> Chances[Table]:
    """Which rows are truly best, where measurements are noisy.

    Rows that agree in the `per` columns are repeats of one alternative, and repeats that agree in
    the `across` columns, such as a seed, were measured alike. Or an attribute gives its standard
    error, as in "high(score, error=se)". Beside the best, what has `min_chance` is listed: by
    default 0.1, or nothing more with `top`. The other arguments are as for `best`.
    """
    view, scope = Frame(frame), Scope.of(by, where, missing, False, per, across)
    found = _rank(view, prefer, scope, None, None, top, _least(min_chance, top))
    if not (noise := found["noise"]):
        raise InputError("nothing tells the noise: give per= with repeats, or an attribute's error")
    chance = np.zeros(view.row_count)
    for row, own in noise["all"]:
        chance[row] = own
    return Chances(
        rows=_listed(view, found, top),
        indices=found["rows"],
        best=_are_best(found, top),
        chance=chance,
        measure_next=noise["measure_next"],
    )


def _least(min_chance: float | None, top: int | None) -> float:
    if min_chance is None:
        return 0.1 if top is None else math.inf
    if not isinstance(min_chance, Real) or not 0 <= min_chance <= 1:
        raise InputError(f"min_chance is a chance from 0 to 1, not {min_chance!r}")
    return float(min_chance)


def _are_best(found: "_native._Ranked", top: int | None) -> NDArray[np.bool_]:
    return np.asarray(found["levels"] == 1 if top is None else found["levels"] > 0)


def _listed(frame: Frame, found: "_native._Ranked", top: int | None) -> Any:
    noise = found["noise"]
    added = noise and {"best": _are_best(found, top), "chance": np.array(noise["chances"])}
    return rows_or_summaries(frame, found["rows"], found["summaries"], added)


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
    found = _rank(view, prefer, Scope.of(by, where, missing), "all", None, None, None)
    every = np.zeros(view.row_count, np.int64)
    every[found["rows"]] = found["levels"]
    return every


def _rank(
    frame: Frame,
    prefer: Preference | str,
    scope: Scope,
    levels: Levels,
    at_least: int | None,
    top: int | None,
    min_chance: float | None,
) -> "_native._Ranked":
    if levels is not None and at_least is not None:
        raise InputError("give levels or at_least, not both")
    if top is not None and (levels is not None or at_least is not None):
        raise InputError("top goes with neither levels nor at_least")
    count = None if levels == "all" else whole_number(1 if levels is None else levels, "levels", 1)
    wanted = optional_count(at_least, "at_least"), optional_count(top, "top")
    result = _native.rank(frame, str(prefer), scope, count, *wanted, min_chance)
    warn(result["notes"], stacklevel=4)
    return result


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Whether `row` is among the `best`, and how it fares against the row `versus`.

    `verdict` is "wins", "loses", "equal" or "trade-off", and None if there is no other row.
    `reasons` maps each gain of the winner to the losses that it outranks. `values` has each
    attribute in both rows, as numbers, and `near_ties` names those whose values differ but tie.
    With noise, `chance` is that of being truly among the best, and `odds` are the chances that it
    truly beats the other row and that it loses.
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
    chance: float | None = None
    odds: tuple[float, float] | None = None


def why(
    frame: Any,
    prefer: Preference | str,
    row: int,
    *,
    versus: int | None = None,
    by: Names = None,
    where: Conditions = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
) -> Explanation:
    """Compares `row` with `versus`, or else with a best row that beats it, if there is one."""
    row = whole_number(row, "row")
    other = None if versus is None else whole_number(versus, "versus")
    scope = Scope.of(by, where, missing, False, per, across)
    result = _native.why(Frame(frame), str(prefer), scope, row, other)
    odds = result["odds"]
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
        chance=result["chance"],
        odds=(odds[0], odds[1]) if odds else None,
    )
