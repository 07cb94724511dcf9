from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import whole_number
from pskyline._belief import Belief
from pskyline._frames import Frame
from pskyline._request import Request
from pskyline._summaries import rows_or_summaries

Table = TypeVar("Table")


@dataclass(frozen=True, kw_only=True, eq=False)
class Confidence:
    """Probabilities under the model of the likely or the robust method.

    `edges[more, less]` is the chance that one column outranks another, `rows[position]` the chance
    that a row is among the best, and `expected_f` the expected F-measure of the learned list.
    The robust method adds `covers`, the chance that the list holds one of the best rows, and
    `ranks`, the chance that the person ranks the columns and does not weigh them. With other
    people's answers, `others` is the chance that the person is like them.
    """

    edges: dict[tuple[str, str], float]
    rows: NDArray[np.float64]
    expected_f: float
    covers: float | None = None
    ranks: float | None = None
    others: float | None = None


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
    marks that `lenient` left out. `cut_short` says that time ran out before all tries were made.
    """

    indices: NDArray[np.intp]
    skyline_size: int
    confidence: Confidence | None = field(repr=False)
    dropped_likes: list[int]
    dropped_dislikes: list[int]
    cut_short: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Learned[Table]):
    """What the robust method learned. `rows` may hold more than the `expression`'s best rows.

    `words` says what matters. `doubted` has the marks that were likelier slips than not, under
    "like", "dislike", "better" and "tradeoff". `next_question` is the two positions most worth
    comparing, and `settled` says whether asking on would change little.
    """

    confidence: Confidence = field(repr=False)
    words: str = field(repr=False)
    doubted: dict[str, list[Any]]
    next_question: tuple[int, int] | None
    settled: bool
    _belief: Belief = field(repr=False)

    def prefers(self, a: int, b: int) -> float:
        """The chance that the person would choose row `a` over row `b` if made to choose."""
        return self._belief.prefers(whole_number(a, "a position"), whole_number(b, "a position"))

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return super()._repr_svg_() if self.edges else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.words)


def learned(frame: Frame, request: Request, found: "_native._Found") -> Learned[Any]:
    """An `Advice`, if the robust method found it."""
    confidence = None
    if stated := found["confidence"]:
        chances = np.zeros(frame.row_count)
        for row, chance in stated["rows"]:
            chances[row] = chance
        confidence = Confidence(
            edges={(more, less): chance for more, less, chance in stated["edges"]},
            rows=chances,
            expected_f=stated["expected_f"],
            covers=stated["covers"],
            ranks=stated["ranks"],
            others=stated["others"],
        )
    common: dict[str, Any] = {
        "expression": found["expression"],
        "rows": rows_or_summaries(frame, found["rows"], found["summaries"]),
        "indices": found["rows"],
        "skyline_size": found["skyline_size"],
        "confidence": confidence,
        "dropped_likes": found["dropped"]["like"],
        "dropped_dislikes": found["dropped"]["dislike"],
        "cut_short": found["cut_short"],
    }
    if not (robust := found["robust"]):
        return Learned(**common)
    return Advice(
        **common,
        words=robust["words"],
        doubted=robust["doubted"],
        next_question=robust["question"],
        settled=robust["settled"],
        _belief=Belief(frame, request, robust["belief"]),
    )
