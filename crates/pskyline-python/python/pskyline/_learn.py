from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Scope,
    optional_count,
    positions,
    warn,
    whole_number,
)
from pskyline._errors import InputError
from pskyline._frames import Frame
from pskyline._preference import Preference

Table = TypeVar("Table")
Attributes = str | Preference | Iterable[Preference | str]
Rows = int | Iterable[int] | Iterable[bool]


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of a search, as `learn.rs` takes them."""

    attributes: str
    like: list[int]
    dislike: list[int]
    tries: int
    seed: int
    time_limit: float
    method: str = "maximal"
    lenient: bool = False
    scope: Scope = field(default_factory=Scope.of)
    top: int | None = None

    def __post_init__(self) -> None:
        whole_number(self.tries, "tries", 1)
        whole_number(self.seed, "seed")
        if not self.time_limit >= 0:
            raise InputError(f"time_limit is a number of seconds, not {self.time_limit!r}")
        if not self.like:
            raise InputError("like at least one row")


def attribute_list(attrs: Attributes) -> str:
    return str(attrs) if isinstance(attrs, str | Preference) else ", ".join(map(str, attrs))


@dataclass(frozen=True, kw_only=True, eq=False)
class Confidence:
    """Probabilities under the model of `method="likely"`.

    `edges[more, less]` is the chance that one column outranks another, `rows[position]` the chance
    that a row is among the best, and `expected_f` the expected F-measure of the learned list.
    """

    edges: dict[tuple[str, str], float]
    rows: NDArray[np.float64]
    expected_f: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Elicited(Generic[Table]):
    expression: str
    rows: Table = field(repr=False)

    @property
    def edges(self) -> list[tuple[str, str]]:
        """Every pair of a more important column and a less important one."""
        return _native.edges(self.expression)

    def _repr_svg_(self) -> str:
        return _native.svg(self.expression)


@dataclass(frozen=True, kw_only=True, eq=False)
class Learned(Elicited[Table]):
    """A preference, as `expression` and `edges`, and the best `rows` under it with their `indices`.

    `skyline_size` is the length of the Pareto front. `dropped_likes` and `dropped_dislikes` are the
    marks that `lenient` left out.
    """

    indices: NDArray[np.intp]
    skyline_size: int
    confidence: Confidence | None = field(repr=False)
    dropped_likes: list[int]
    dropped_dislikes: list[int]


def learn(
    frame: Table,
    attrs: Attributes,
    *,
    like: Rows,
    dislike: Rows = (),
    method: Literal["maximal", "likely"] = "maximal",
    tries: int = 3,
    seed: int = 0,
    time_limit: float = 30.0,
    lenient: bool = False,
    top: int | None = None,
    where: Conditions = None,
    missing: Missing = "worst",
) -> Learned[Table]:
    """Learns which of `attrs`, such as "low(price), high(year)", outrank which.

    Liked rows stay among the best, and each disliked row loses to a liked one. "maximal" gives the
    strictest preference of a few `tries`; "likely" gives the most likely one, with `confidence`.
    Raises `ConflictError` if no preference fits, unless `lenient` may drop marks, and
    `TimeLimitError` after `time_limit` seconds. `top` and `where` are as for `best`.
    """
    view = Frame(frame)
    request = Request(
        attributes=attribute_list(attrs),
        like=positions(like, "like", view.row_count),
        dislike=positions(dislike, "dislike", view.row_count),
        method=method,
        tries=tries,
        seed=seed,
        time_limit=time_limit,
        lenient=lenient,
        scope=Scope.of(where=where, missing=missing),
        top=optional_count(top, "top"),
    )
    result = _native.learn(view, request)
    warn(result["notes"])
    confidence: Any = None
    if chances := result["confidence"]:
        edges = {(more, less): chance for more, less, chance in chances["edges"]}
        confidence = Confidence(edges=edges, rows=chances["rows"], expected_f=chances["expected_f"])
    return Learned(
        expression=result["expression"],
        rows=view.take(result["rows"]),
        indices=result["rows"],
        skyline_size=result["skyline_size"],
        confidence=confidence,
        dropped_likes=result["dropped"][0],
        dropped_dislikes=result["dropped"][1],
    )
