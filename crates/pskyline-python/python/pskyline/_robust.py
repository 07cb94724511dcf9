"""The robust method's questions."""

import math
import pathlib
from dataclasses import replace
from typing import Generic, cast

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Names,
    Path,
    Paths,
    Scope,
    optional_count,
    paths,
    positions,
    warn,
)
from pskyline._errors import InputError
from pskyline._frames import Frame
from pskyline._learned import Advice, Table, learned
from pskyline._request import Answer, Attributes, Request, Rows, attribute_list


class Dialogue(Generic[Table]):
    """Questions about a frame, one after another. `ask` starts one. Leave the frame unchanged."""

    def __init__(self, frame: Frame, request: Request) -> None:
        self._frame = frame
        self._request = request
        self._memory = _native.Memory()
        self._saved: set[bytes] = set()
        self._found = _native.learn(frame, request, self._memory)
        warn(self._found["notes"], stacklevel=4)

    @property
    def question(self) -> tuple[int, int] | None:
        """The positions of the two rows to compare, or None if no new pair is left."""
        return self._robust()["question"]

    @property
    def settled(self) -> bool:
        """Whether asking on would change little."""
        return self._robust()["settled"]

    @property
    def answers(self) -> list[tuple[int, int, Answer]]:
        """Each question so far and its answer, oldest first, as `learn` takes them."""
        return list(self._request.answers)

    def answer(self, answer: Answer) -> None:
        """Says which row of the present `question` is better."""
        question = self.question
        if question is None:
            raise InputError("no question is left to answer")
        self._revise([*self.answers, (*question, cast(Answer, str(answer)))])

    def undo(self, index: int = -1) -> None:
        """Takes back the last of the `answers`, or the one at `index`."""
        answers = self.answers
        if not -len(answers) <= index < len(answers):
            raise InputError(f"there is no answer {index} among {len(answers)}")
        del answers[index]
        self._revise(answers)

    def result(self, top: int | None = None) -> Advice[Table]:
        """What has been learned so far. With `top` the list has exactly that many rows."""
        found = self._found
        if top is not None:
            request = replace(self._request, top=optional_count(top, "top"))
            found = _native.learn(self._frame, request, self._memory)
        return cast(Advice[Table], learned(self._frame, self._request, found))

    def save(self, path: Path) -> None:
        """Writes the answers as `pskyline ask --save` does, for `together` or as one of `others`.

        It replaces no file but one that this dialogue wrote last.
        """
        file = pathlib.Path(path)
        if file.exists() and file.read_bytes() not in self._saved:
            raise InputError(f"{str(file)!r} holds something else, and was left as it is")
        _native.save(self._frame, self._request, str(file))
        self._saved.add(file.read_bytes())

    def __getstate__(self) -> tuple[Frame, Request]:
        return self._frame, self._request

    def __setstate__(self, state: tuple[Frame, Request]) -> None:
        self._frame, self._request = state
        self._memory = _native.Memory()
        self._saved = set()
        unhurried = replace(self._request, time_limit=math.inf)
        self._found = _native.learn(self._frame, unhurried, self._memory)

    def _revise(self, answers: list[tuple[int, int, Answer]]) -> None:
        request = replace(self._request, answers=answers)
        self._found = _native.learn(self._frame, request, self._memory)
        self._request = request

    def _robust(self) -> "_native._Robust":
        return cast("_native._Robust", self._found["robust"])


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
    per: Names = None,
    across: Names = None,
    others: Paths = (),
) -> Dialogue[Table]:
    """Starts asking about `attrs`, such as "low(price), high(year), size", by the robust method.

    A bare name may matter in either direction or not at all. `time_limit` holds for each answer.
    `others` are files of saved answers to start from, and are never changed.
    """
    view = Frame(frame)
    request = Request(
        attributes=attribute_list(attrs),
        like=positions(like, "like", view.row_count),
        dislike=positions(dislike, "dislike", view.row_count),
        method="robust",
        seed=seed,
        time_limit=time_limit,
        scope=Scope.of(where=where, missing=missing, per=per, across=across),
        others=paths(others),
    )
    return Dialogue(view, request)
