import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Spec
from pskyline._frames import Frame, Table
from pskyline._plot import Plotted, Replay
from pskyline._request import Row, Search
from pskyline._summaries import chance_of_each, rows_or_summaries

_ALWAYS_DOUBTED = ("like", "dislike", "better", "tradeoff")


def _again(spec: Spec, search: Search, frame: Frame) -> "_native._Found":
    search = replace(search, time_limit=math.inf)
    return _native.learn(frame, spec, [], search, _native.Memory())[0]


@dataclass
class Belief:
    """A pickle holds the frame and the spec. They give the same belief again on demand."""

    frame: Frame
    spec: Spec
    search: Search
    known: _native.Belief | None

    def prefers(self, first: int, second: int) -> float:
        if self.known is None:
            self.known = _again(self.spec, self.search, self.frame)["learned"]["belief"]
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
class Learned(Elicited[Table], Plotted):
    """A preference, as `expression` and `edges`, and the best `rows` under it with their `indices`.

    `skyline_size` is the length of the Pareto front. `dropped_likes` and `dropped_dislikes` are the
    marks that `lenient` left out. `cut_short` says that time ran out before all tries were made.
    `ids` has the rows as marks take them: by `id`, by `per`, by labels that are no numbers, or else
    by position.
    """

    indices: NDArray[np.intp]
    skyline_size: int
    confidence: Confidence | None = field(repr=False)
    dropped_likes: list[Row]
    dropped_dislikes: list[Row]
    cut_short: bool = False
    ids: list[Any] = field(default_factory=list, repr=False)
    _replay: Replay | None = field(default=None, repr=False)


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
    next_question: tuple[Row, Row] | None
    settled: bool
    next_choices: tuple[Row, ...] | None = None
    stop: str | None = None
    hints: dict[str, float] = field(default_factory=dict)
    near_miss: tuple[Row, str] | None = None
    _belief: Belief = field(repr=False)

    def prefers(self, a: Row, b: Row) -> float:
        """The chance that the person would choose row `a` over row `b` if made to choose."""
        ids = self._belief.frame.ids
        return self._belief.prefers(ids.position(a, "prefers"), ids.position(b, "prefers"))

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return super()._repr_svg_() if self.edges else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.words)


def learned(frame: Frame, spec: Spec, search: Search, found: "_native._Found") -> Learned[Any]:
    """An `Advice`, if the robust method found it."""
    own, confidence, told = found["learned"], None, frame.ids.told
    job = partial(_again, spec, replace(search, plots=True))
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
        "dropped_likes": told(own["dropped"]["like"]),
        "dropped_dislikes": told(own["dropped"]["dislike"]),
        "cut_short": own["cut_short"],
        "ids": frame.ids.of(found["rows"]),
        "_replay": Replay(frame, job, found["rows"], is_whole=own["words"] is not None),
    }
    if own["words"] is None:
        return Learned(**common)
    choices = told(own["choices"])
    return Advice(
        **common,
        words=own["words"],
        doubted={
            key: told(rows)
            for key, rows in own["doubted"].items()
            if rows or key in _ALWAYS_DOUBTED
        },
        next_question=None if choices is None else (choices[0], choices[1]),
        next_choices=None if choices is None else tuple(choices),
        stop=own["stop"],
        hints=dict(own["hints"]),
        near_miss=told(own["near_miss"]),
        settled=own["settled"],
        _belief=Belief(frame, spec, search, own["belief"]),
    )
