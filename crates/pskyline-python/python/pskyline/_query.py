from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Generic, Literal, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Names,
    Paths,
    Spec,
    optional_count,
    spec_of,
    warn,
    whole_number,
)
from pskyline._errors import InputError
from pskyline._files import view_of
from pskyline._frames import Frame, Table
from pskyline._preference import Preference
from pskyline._summaries import chance_of_each, rows_or_summaries

Levels = int | Literal["all"] | None


def best(
    frame: Table | Paths,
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
    **reading: Any,
) -> Table:
    """The rows that no other beats, in their own order and as the same kind of frame.

    With `by`, only rows that agree in those columns compete. `levels` adds the next best rows,
    and `at_least` adds whole levels until each group has that many. `top` gives exactly that many,
    spread over the last level. `where` takes conditions such as "price <= 1500", and `distinct`
    keeps the first of rows that are equal on every attribute. `missing` ranks a null or NaN as the
    worst value, drops its row, or raises `InputError`.

    With `per`, or an attribute that has an `error`, the rows are those of `chances`.
    """
    spec = spec_of(by, where, missing, per, across, distinct=bool(distinct))
    view = view_of(frame, reading)
    found = _best(view, prefer, spec, _extent(levels, at_least, top, min_chance))
    return cast(Table, _listed(view, found))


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
    **reading: Any,
) -> NDArray[np.intp]:
    """The positions of the rows that `best` returns."""
    spec = spec_of(by, where, missing, per, across, distinct=bool(distinct))
    extent = _extent(levels, at_least, top, min_chance)
    return _best(view_of(frame, reading), prefer, spec, extent)["rows"]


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
    frame: Table | Paths,
    prefer: Preference | str,
    *,
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    by: Names = None,
    top: int | None = None,
    where: Conditions = None,
    missing: Missing = "worst",
    **reading: Any,
) -> Chances[Table]:
    """Which rows are truly best, where measurements are noisy.

    Rows that agree in the `per` columns are repeats of one alternative, and repeats that agree in
    the `across` columns, such as a seed, were measured alike. Or an attribute gives its standard
    error, as in "high(score, error=se)". Beside the best, what has `min_chance` is listed: by
    default 0.1, or nothing more with `top`. The other arguments are as for `best`.
    """
    view, spec = view_of(frame, reading), spec_of(by, where, missing, per, across)
    found = _best(view, prefer, spec, _extent(None, None, top, min_chance))
    if found["chances"] is None:
        raise InputError("nothing tells the noise: give per= with repeats, or an attribute's error")
    return Chances(
        rows=_listed(view, found),
        indices=found["rows"],
        best=found["best"],
        chance=chance_of_each(view, found),
        measure_next=found["measure_next"],
    )


def _listed(frame: Frame, found: "_native._Found") -> Any:
    if found["chances"] is None:
        return rows_or_summaries(frame, found)
    chance = chance_of_each(frame, found)[found["rows"]]
    return rows_or_summaries(frame, found, {"best": found["best"], "chance": chance})


def levels(
    frame: Any,
    prefer: Preference | str,
    *,
    by: Names = None,
    where: Conditions = None,
    missing: Missing = "worst",
    **reading: Any,
) -> NDArray[np.int64]:
    """Each row's level: 1 for the best rows, 2 for the best of the rest, 0 for a dropped row."""
    view, extent = view_of(frame, reading), _extent("all", None, None, None) | {"as_measured": True}
    found = _best(view, prefer, spec_of(by, where, missing), extent)
    every = np.zeros(view.row_count, np.int64)
    every[found["rows"]] = found["levels"]
    return every


def _extent(levels: Levels, at_least: Any, top: Any, min_chance: Any) -> dict[str, Any]:
    if levels is not None and at_least is not None:
        raise InputError("give levels or at_least, not both")
    if top is not None and (levels is not None or at_least is not None):
        raise InputError("top goes with neither levels nor at_least")
    if min_chance is not None and not (
        isinstance(min_chance, Real) and 0 <= float(min_chance) <= 1
    ):
        raise InputError(f"min_chance is a chance from 0 to 1, not {min_chance!r}")
    return {
        "levels": optional_count(2**63 - 1 if levels == "all" else levels, "levels"),
        "at_least": optional_count(at_least, "at_least"),
        "top": optional_count(top, "top"),
        "min_chance": None if min_chance is None else float(min_chance),
    }


def _best(
    frame: Frame, prefer: Preference | str, spec: Spec, extent: dict[str, Any]
) -> "_native._Found":
    found = _native.best(frame, str(prefer), spec, extent)
    warn(frame.notes() + found["notes"], stacklevel=4)
    return found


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
    **reading: Any,
) -> Explanation:
    """Compares `row` with `versus`, or else with a best row that beats it, if there is one."""
    row = whole_number(row, "row")
    other = None if versus is None else whole_number(versus, "versus")
    view, spec = view_of(frame, reading), spec_of(by, where, missing, per, across)
    fields = _native.why(view, str(prefer), spec, row, other)
    warn(view.notes() + fields.pop("notes"))
    fields |= {key: dict(fields[key]) for key in ("reasons", "values")}
    return Explanation(row=row, **fields)
