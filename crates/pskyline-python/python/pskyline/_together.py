"""The rows that suit several people."""

from dataclasses import dataclass, field
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Names,
    Paths,
    optional_count,
    paths,
    spec_of,
    warn,
)
from pskyline._files import view_of
from pskyline._frames import Table
from pskyline._summaries import rows_or_summaries


@dataclass(frozen=True, kw_only=True)
class Person:
    """One of those who decide: their `expression`, and the position of their own `favourite`.

    `places` has the expected place of each joint row: one more than the rows that beat it for them.
    """

    name: str
    expression: str
    favourite: int
    places: list[float]
    limits: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class Together(Generic[Table]):
    """The `rows` that are best for whoever is served worst, the best first, and their `indices`.

    `words` says where the `people` agree and differ, and whose further answers would help most.

    Every row is within everyone's limits, unless there is a `clash`: names, with limits that no row
    meets together. The rows are then the closest, and `breaks` has the limits that each one breaks.
    """

    rows: Table = field(repr=False)
    indices: NDArray[np.intp]
    people: list[Person]
    words: str = field(repr=False)
    clash: list[tuple[str, str]] = field(default_factory=list)
    breaks: list[list[tuple[str, str]]] = field(default_factory=list, repr=False)


def together(
    frame: Table | Paths,
    answers: Paths,
    *,
    top: int | None = None,
    where: Conditions = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    **reading: Any,
) -> Together[Table]:
    """Decides for several people, each of whom is a file of saved `answers` and goes by its name.

    `Dialogue.save` writes such a file, and so do the command and the page. Their limits,
    arrangements, groups and repeats hold. There are up to seven rows, or one for each group, or
    exactly `top`. The other arguments are as for `best`.
    """
    view, spec = view_of(frame, reading), spec_of(None, where, missing, per, across)
    found = _native.together(view.whole(), spec, paths(answers), optional_count(top, "top"))
    warn(view.notes() + found["notes"])
    joint = found["joint"]
    return Together(
        rows=rows_or_summaries(view, found),
        indices=found["rows"],
        people=[Person(**own) for own in joint["people"]],
        words="\n".join(joint["remarks"]),
        clash=joint["clash"],
        breaks=joint["breaks"],
    )
