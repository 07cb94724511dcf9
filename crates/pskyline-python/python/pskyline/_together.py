"""The rows that suit several people."""

from dataclasses import dataclass, field
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Missing,
    Names,
    Paths,
    Where,
    optional_count,
    paths,
    warn,
)
from pskyline._frames import Table
from pskyline._request import Row
from pskyline._scope import scoped
from pskyline._summaries import rows_or_summaries


@dataclass(frozen=True, kw_only=True)
class Person:
    """One of those who decide: their `expression`, and the position or id of their `favourite`.

    `places` has the expected place of each joint row: one more than the rows that beat it for them.
    """

    name: str
    expression: str
    favourite: Row
    places: list[float]
    limits: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class Together(Generic[Table]):
    """The `rows` that are best for whoever is served worst, the best first, and their `indices`.

    `words` says where the `people` agree and differ, and whose further answers would help most.

    Every row is within everyone's limits, unless there is a `clash`: names, with limits that no row
    meets together. The rows are then the closest, and `breaks` has the limits that each one breaks.
    Any row may break an `unchecked` limit, which this table cannot be tested by.
    """

    rows: Table = field(repr=False)
    indices: NDArray[np.intp]
    people: list[Person]
    words: str = field(repr=False)
    clash: list[tuple[str, str]] = field(default_factory=list)
    breaks: list[list[tuple[str, str]]] = field(default_factory=list, repr=False)
    unchecked: list[tuple[str, str]] = field(default_factory=list)
    ids: list[Any] = field(default_factory=list, repr=False)


def together(
    frame: Table | Paths,
    answers: Paths,
    *,
    top: int | None = None,
    id: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    **reading: Any,
) -> Together[Table]:
    """Decides for several people, each of whom is a file of saved `answers` and goes by its name.

    `Dialogue.save` writes such a file, and so do the command and the page. Their limits,
    arrangements, groups and repeats hold. There are up to seven rows, or one for each group, or
    exactly `top`. `id` is as for `learn`, and the other arguments are as for `best`.
    """
    view, spec = scoped(frame, reading, id=id, where=where, missing=missing, per=per, across=across)
    found = _native.together(view, view.whole(), spec, paths(answers), optional_count(top, "top"))
    warn(view.notes() + found["notes"])
    joint = found["joint"]
    return Together(
        rows=rows_or_summaries(view, found),
        indices=found["rows"],
        ids=view.ids.of(found["rows"]),
        people=[
            Person(**own | {"favourite": view.ids.told(own["favourite"])})
            for own in joint["people"]
        ],
        words="\n".join(joint["remarks"]),
        clash=joint["clash"],
        breaks=joint["breaks"],
        unchecked=joint["unchecked"],
    )
