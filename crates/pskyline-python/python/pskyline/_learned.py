import math
from dataclasses import dataclass, field, replace
from typing import Any, Generic, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Spec, whole_number
from pskyline._frames import Frame, Table
from pskyline._request import Search
from pskyline._summaries import chance_of_each, rows_or_summaries

_ALWAYS_DOUBTED = ("like", "dislike", "better", "tradeoff")


@dataclass
class Belief:
    """A pickle holds the frame and the spec. They give the same belief again on demand."""

    frame: Frame
    spec: Spec
    search: Search
    known: _native.Belief | None

    def prefers(self, first: int, second: int) -> float:
        if self.known is None:
            search = replace(self.search, time_limit=math.inf)
            found, _ = _native.learn(self.frame, self.spec, [], search, _native.Memory())
            self.known = found["learned"]["belief"]
        return cast(_native.Belief, self.known).prefers(first, second)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "known": None}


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

    `words` says what matters. `doubted` has the marks that were very likely slips, under "like",
    "dislike", "better" and "tradeoff", and if there are any, "best_of", "toss_up" and "none_of".
    `next_choices` is the positions most worth comparing, and `next_question` the first two.
    `settled` says whether the questions should end, and `stop` why: "sure", "nothing_to_ask",
    "erratic" or "patience". `hints` has the condition of each limit that is only suspected, with
    its chance. `near_miss` is the position of a much better row just outside a stated limit, and
    that limit.
    """

    confidence: Confidence = field(repr=False)
    words: str = field(repr=False)
    doubted: dict[str, list[Any]]
    next_question: tuple[int, int] | None
    settled: bool
    next_choices: tuple[int, ...] | None = None
    stop: str | None = None
    hints: dict[str, float] = field(default_factory=dict)
    near_miss: tuple[int, str] | None = None
    _belief: Belief = field(repr=False)

    def prefers(self, a: int, b: int) -> float:
        """The chance that the person would choose row `a` over row `b` if made to choose."""
        return self._belief.prefers(whole_number(a, "a position"), whole_number(b, "a position"))

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return super()._repr_svg_() if self.edges else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.words)


def learned(frame: Frame, spec: Spec, search: Search, found: "_native._Found") -> Learned[Any]:
    """An `Advice`, if the robust method found it."""
    own, confidence = found["learned"], None
    if own["expected_f"] is not None:
        confidence = Confidence(
            edges={(more, less): chance for more, less, chance in own["edges"]},
            rows=chance_of_each(frame, found),
            expected_f=own["expected_f"],
            covers=own["covers"],
            ranks=own["ranks"],
            others=own["others"],
        )
    common: dict[str, Any] = {
        "expression": found["expression"],
        "rows": rows_or_summaries(frame, found),
        "indices": found["rows"],
        "skyline_size": own["skyline_size"],
        "confidence": confidence,
        "dropped_likes": own["dropped"]["like"],
        "dropped_dislikes": own["dropped"]["dislike"],
        "cut_short": own["cut_short"],
    }
    if own["words"] is None:
        return Learned(**common)
    choices = own["choices"]
    return Advice(
        **common,
        words=own["words"],
        doubted={
            key: rows for key, rows in own["doubted"].items() if rows or key in _ALWAYS_DOUBTED
        },
        next_question=None if choices is None else (choices[0], choices[1]),
        next_choices=None if choices is None else tuple(choices),
        stop=own["stop"],
        hints=dict(own["hints"]),
        near_miss=own["near_miss"],
        settled=own["settled"],
        _belief=Belief(frame, spec, search, own["belief"]),
    )
