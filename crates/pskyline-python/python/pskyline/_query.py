from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from typing import Any, Generic, Literal, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Missing,
    Name,
    Names,
    Paths,
    Spec,
    Where,
    optional_count,
    warn,
)
from pskyline._errors import InputError
from pskyline._frames import Frame, Table
from pskyline._plot import Plotted, Replay, paint
from pskyline._preference import Prefer, preference_text
from pskyline._request import Row
from pskyline._scope import scoped
from pskyline._summaries import chance_of_each, rows_or_summaries

Levels = int | Literal["all"] | None


def best(
    frame: Table | Paths,
    prefer: Prefer,
    *,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    top: int | None = None,
    where: Where = None,
    distinct: bool = False,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    level_column: str | None = None,
    errors: bool = False,
    **reading: Any,
) -> Table:
    """The rows that no other beats, in their own order and as the same kind of frame.

    `prefer` is a `Preference`, its text, or a dict of equally important columns, such as
    {"price": "low", "make": ["bmw", "kia"]}. `where` takes conditions such as "price <= 1500" or
    `col("price") <= 1500`, and boolean masks. With `by`, only rows that agree in those columns
    compete.

    `levels` adds the next best rows, and `at_least` adds whole levels until each group has that
    many. `top` gives exactly that many, spread over the last level. `level_column` names a new
    column for each row's level. `distinct` keeps the first of rows that are equal on every
    attribute. `missing` ranks a null or NaN as the worst value, drops its row, or raises
    `InputError`.

    With `per`, or an attribute that has an `error`, the rows and `errors` are as for `chances`.
    """
    view, spec = scoped(frame, reading, by=by, where=where, missing=missing, per=per, across=across)
    if level_column is not None and not spec["per"] and level_column in view.names:
        raise InputError(f"there is a column {level_column!r} already")
    spec["distinct"] = bool(distinct)
    found = _best(view, prefer, spec, _extent(levels, at_least, top, min_chance))
    return cast(Table, _listed(view, found, errors, level_column))


def best_indices(
    frame: Any,
    prefer: Prefer,
    *,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    top: int | None = None,
    where: Where = None,
    distinct: bool = False,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    **reading: Any,
) -> NDArray[np.intp]:
    """The positions of the rows that `best` returns."""
    view, spec = scoped(frame, reading, by=by, where=where, missing=missing, per=per, across=across)
    spec["distinct"] = bool(distinct)
    return _best(view, prefer, spec, _extent(levels, at_least, top, min_chance))["rows"]


def plot(
    frame: Any,
    prefer: Prefer,
    x: Name | None = None,
    y: Name | None = None,
    *,
    ax: Any = None,
    id: Names = None,
    by: Names = None,
    levels: Levels = None,
    at_least: int | None = None,
    top: int | None = None,
    where: Where = None,
    distinct: bool = False,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    **reading: Any,
) -> Any:
    """Draws the rows of `best` among the others, and returns matplotlib's axes: `ax`, or new ones.

    Two attributes give a scatter, and more give parallel coordinates, unless `x` or `y` names one
    for a scatter. The best rows are named: by the column `id`, by their labels, or by a column of
    names. It needs matplotlib, which the extra `plot` installs.
    """
    view, spec = scoped(
        frame, reading, id=id, by=by, where=where, missing=missing, per=per, across=across
    )
    spec["distinct"] = bool(distinct)
    view.whole()
    found = _best(view, prefer, spec, _extent(levels, at_least, top, min_chance), plots=True)
    return paint(found["figure"], x, y, ax)


@dataclass(frozen=True, kw_only=True, eq=False)
class Chances(Generic[Table], Plotted):
    """The `rows` that are best by their measured values or may be so by their true ones.

    With repeats, `rows` has a row for each such alternative: the `per` columns, each attribute's
    summary, and "repeats", "best" and "chance". `indices` are their positions, an alternative's
    being that of its first row, and `best` says which are best as measured. `chance[position]` is
    the chance of being truly among the best, and `measure_next` has the positions of which more
    repeats would settle the most; with `id`, their values of it. `ids` names the listed rows.
    """

    rows: Table = field(repr=False)
    indices: NDArray[np.intp]
    best: NDArray[np.bool_]
    chance: NDArray[np.float64] = field(repr=False)
    measure_next: list[Row]
    ids: list[Any] = field(default_factory=list, repr=False)
    _replay: Replay | None = field(default=None, repr=False)


def chances(
    frame: Table | Paths,
    prefer: Prefer,
    *,
    per: Names = None,
    across: Names = None,
    min_chance: float | None = None,
    errors: bool = False,
    id: Names = None,
    by: Names = None,
    top: int | None = None,
    where: Where = None,
    missing: Missing = "worst",
    **reading: Any,
) -> Chances[Table]:
    """Which rows are truly best, where measurements are noisy.

    Rows that agree in the `per` columns are repeats of one alternative, and repeats that agree in
    the `across` columns, such as a seed, were measured alike. Or an attribute gives its standard
    error, as in "high(score, error=se)". Beside the best, what has `min_chance` is listed: by
    default 0.1, or nothing more with `top`. With `errors`, each summary has its standard error
    beside it, as in "mean(score) error". The other arguments are as for `best`.
    """
    view, spec = scoped(
        frame, reading, id=id, by=by, where=where, missing=missing, per=per, across=across
    )
    extent = _extent(None, None, top, min_chance)
    found = _best(view, prefer, spec, extent)
    if found["chances"] is None:
        raise InputError("nothing tells the noise: give per= with repeats, or an attribute's error")
    return Chances(
        rows=_listed(view, found, errors),
        indices=found["rows"],
        best=found["best"],
        chance=chance_of_each(view, found),
        measure_next=view.ids.told(found["measure_next"]),
        ids=view.ids.of(found["rows"]),
        _replay=Replay(
            view, partial(_plotted, preference_text(prefer), spec, extent), found["rows"]
        ),
    )


def _plotted(prefer: str, spec: Spec, extent: dict[str, Any], frame: Frame) -> "_native._Found":
    return _native.best(frame, prefer, spec, extent, True)


def _listed(
    frame: Frame, found: "_native._Found", errors: bool, level_column: str | None = None
) -> Any:
    added: dict[str, Any] = {}
    if found["chances"] is not None and found["summaries"] is not None:
        added = {"best": found["best"], "chance": chance_of_each(frame, found)[found["rows"]]}
    if level_column is not None:
        # A row that only its chance has listed has no level.
        added[level_column] = [level or None for level in found["levels"].tolist()]
    return rows_or_summaries(frame, found, added, errors)


def levels(
    frame: Any,
    prefer: Prefer,
    *,
    by: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    **reading: Any,
) -> NDArray[np.int64]:
    """Each row's level: 1 for the best rows, 2 for the best of the rest, 0 for a dropped row.

    With `per`, each repeat has the level of its alternative, by the measured values.
    """
    view, spec = scoped(frame, reading, by=by, where=where, missing=missing, per=per, across=across)
    found = _best(view, prefer, spec, _extent("all", None, None, None) | {"as_measured": True})
    every = np.zeros(view.row_count, np.int64)
    every[found["rows"]] = found["levels"]
    if found["runs"] is not None:
        runs, firsts = found["runs"]
        every[runs] = every[firsts]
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
    frame: Frame, prefer: Prefer, spec: Spec, extent: dict[str, Any], plots: bool = False
) -> "_native._Found":
    found = _native.best(frame, preference_text(prefer), spec, extent, plots)
    warn(frame.notes() + found["notes"], stacklevel=4)
    return found


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Whether `row` is among the `best`, and how it fares against the row `versus`.

    `verdict` is "wins", "loses", "equal" or "trade-off", and None if there is no other row.
    `reasons` maps each gain of the winner to the losses that it outranks. `values` has each
    attribute in both rows, as numbers, and `near_ties` names those whose values differ but tie.
    With noise, `chance` is that of being truly among the best, and `odds` are the chances that it
    truly beats the other row and that it loses. `words` says it all in sentences.
    """

    row: Row
    best: bool
    versus: Row | None
    verdict: str | None
    better_in: list[str]
    worse_in: list[str]
    reasons: dict[str, list[str]]
    near_ties: list[str] = field(default_factory=list)
    values: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    chance: float | None = None
    odds: tuple[float, float] | None = None
    words: str = field(default="", repr=False, compare=False)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.words)


def why(
    frame: Any,
    prefer: Prefer,
    row: Row,
    *,
    versus: Row | None = None,
    id: Names = None,
    by: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    **reading: Any,
) -> Explanation:
    """Compares `row` with `versus`, or else with a best row that beats it, if there is one.

    Rows are positions, labels or values of `id`, as for `learn`.
    """
    view, spec = scoped(
        frame, reading, id=id, by=by, where=where, missing=missing, per=per, across=across
    )
    position = view.ids.position(row, "row")
    other = None if versus is None else view.ids.position(versus, "versus")
    fields = _native.why(view, preference_text(prefer), spec, position, other)
    warn(view.notes() + fields.pop("notes"))
    fields |= {key: dict(fields[key]) for key in ("reasons", "values")}
    fields["versus"] = view.ids.told(fields["versus"])
    return Explanation(row=view.ids.told(position), **fields)
