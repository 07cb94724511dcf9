"""The robust method, for people who rank or weigh, and slip."""

from dataclasses import dataclass, field
from typing import Any, Generic, Literal

import numpy as np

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
from pskyline._learned import Confidence, Learned, Table
from pskyline._request import Attributes, Request, Rows, attribute_list

Answer = Literal["first", "second", "neither", "skip"]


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
    _belief: _native.Belief = field(repr=False)

    def prefers(self, a: int, b: int) -> float:
        """The chance that the person would choose row `a` over row `b` if made to choose."""
        return self._belief.prefers(whole_number(a, "a position"), whole_number(b, "a position"))

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return super()._repr_svg_() if self.edges else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.words)


class Dialogue(Generic[Table]):
    """Questions about a frame, one after another. `ask` starts one. Leave the frame unchanged."""

    def __init__(self, frame: Frame, request: Request) -> None:
        self._frame = frame
        self._state = _native.Dialogue(frame, request)
        self._answers: list[tuple[int, int, Answer]] = []
        warn(self._state.notes, stacklevel=4)

    @property
    def question(self) -> tuple[int, int] | None:
        """The positions of the two rows to compare, or None if no new pair is left."""
        return self._state.belief().question()

    @property
    def settled(self) -> bool:
        """Whether asking on would change little."""
        return self._state.belief().is_settled()

    @property
    def answers(self) -> list[tuple[int, int, Answer]]:
        """Each question so far and its answer, oldest first."""
        return list(self._answers)

    def answer(self, answer: Answer) -> None:
        """Says which row of the present `question` is better."""
        question = self.question
        if question is None:
            raise InputError("no question is left to answer")
        self._state.answer(str(answer))
        self._answers.append((*question, answer))

    def undo(self, index: int = -1) -> None:
        """Takes back the last of the `answers`, or the one at `index`."""
        if not -len(self._answers) <= index < len(self._answers):
            raise InputError(f"there is no answer {index} among {len(self._answers)}")
        self._state.take_back(index % len(self._answers))
        del self._answers[index]

    def result(self, top: int | None = None) -> Advice[Table]:
        """What has been learned so far. With `top` the list has exactly that many rows."""
        found = self._state.advise(self._frame, optional_count(top, "top"))
        chances = np.zeros(self._frame.row_count)
        for row, chance in found["chances"]:
            chances[row] = chance
        confidence = Confidence(
            edges={(more, less): chance for more, less, chance in found["edges"]},
            rows=chances,
            expected_f=found["expected_f"],
            covers=found["covers"],
            ranks=found["ranks"],
        )
        return Advice(
            expression=found["expression"],
            rows=self._frame.take(found["rows"]),
            indices=found["rows"],
            skyline_size=found["skyline_size"],
            confidence=confidence,
            dropped_likes=[],
            dropped_dislikes=[],
            words=found["words"],
            doubted=found["doubted"],
            next_question=found["belief"].question(),
            settled=found["belief"].is_settled(),
            _belief=found["belief"],
        )


def ask(
    frame: Table,
    attrs: Attributes,
    *,
    like: Rows = (),
    dislike: Rows = (),
    seed: int = 0,
    time_limit: float = 30.0,
    where: Conditions = None,
    missing: Missing = "worst",
) -> Dialogue[Table]:
    """Starts asking about `attrs`, such as "low(price), high(year), size", by the robust method.

    A bare name may matter in either direction or not at all. `time_limit` holds for each answer.
    """
    view = Frame(frame)
    request = Request(
        attributes=attribute_list(attrs),
        like=positions(like, "like", view.row_count),
        dislike=positions(dislike, "dislike", view.row_count),
        method="robust",
        seed=seed,
        time_limit=time_limit,
        scope=Scope.of(where=where, missing=missing),
    )
    return Dialogue(view, request)
