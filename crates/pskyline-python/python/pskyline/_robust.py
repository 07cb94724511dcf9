"""The robust method's questions."""

import math
import os
import pathlib
from dataclasses import replace
from typing import Any, Generic, cast

from pskyline import _native
from pskyline._arguments import (
    Change,
    Conditions,
    Missing,
    Names,
    Path,
    Paths,
    Spec,
    optional_count,
    paths,
    spec_of,
    warn,
    whole_number,
)
from pskyline._errors import InputError
from pskyline._files import view_of
from pskyline._frames import Frame, Table
from pskyline._learned import Advice, learned
from pskyline._request import Answer, Attributes, Rows, Search, attribute_list, marks


class Dialogue(Generic[Table]):
    """Questions about a frame, one after another. `ask` starts one. Leave the frame unchanged."""

    def __init__(self, frame: Frame, spec: Spec, search: Search, memory: _native.Memory) -> None:
        self._frame, self._spec, self._search, self._memory = frame, spec, search, memory
        self._saved: set[bytes] = set()
        self._kept_in: pathlib.Path | None = None

    @property
    def question(self) -> tuple[int, int] | None:
        """The positions of the two rows to compare, or None if no new pair is left."""
        return self._found["learned"]["question"]

    @property
    def settled(self) -> bool:
        """Whether asking on would change little."""
        return self._found["learned"]["settled"]

    @property
    def answers(self) -> list[tuple[int, int, Answer]]:
        """Each question so far and its answer, oldest first, as `learn` takes them."""
        return [(first, second, word) for first, second, word in self._spec["said"]["answers"]]

    def answer(self, answer: Answer) -> None:
        """Says which row of the present `question` is better."""
        question = self.question
        if question is None:
            raise InputError("no question is left to answer")
        self._change([{"answer": (*question, str(answer))}])

    def undo(self, index: int = -1) -> None:
        """Takes back the last of the `answers`, or the one at `index`."""
        count = len(self.answers)
        if not -count <= index < count:
            raise InputError(f"there is no answer {index} among {count}")
        self._change([{"takeBack": int(index) % count}])

    def result(self, top: int | None = None) -> Advice[Table]:
        """What has been learned so far. With `top` the list has exactly that many rows."""
        found = self._found
        if top is not None:
            search = replace(self._search, top=optional_count(top, "top"))
            found, _ = _native.learn(self._frame, self._spec, [], search, self._memory)
        return cast(Advice[Table], learned(self._frame, self._spec, self._search, found))

    def save(self, path: Path) -> None:
        """Writes the answers as `pskyline ask --save` does, for `together` or as one of `others`.

        It replaces no file but one that this dialogue wrote last.
        """
        file = pathlib.Path(path)
        if file.resolve() == self._kept_in and file.exists():
            return
        if file.exists() and file.read_bytes() not in self._saved:
            raise InputError(f"{str(file)!r} holds something else, and was left as it is")
        _native.save(self._frame.whole(), self._spec, str(file))
        self._saved.add(file.read_bytes())

    def __getstate__(self) -> tuple[Frame, Spec, Search]:
        return self._frame, self._spec, self._search

    def __setstate__(self, state: tuple[Frame, Spec, Search]) -> None:
        frame, spec, search = state
        Dialogue.__init__(self, frame, spec, replace(search, time_limit=math.inf), _native.Memory())
        self._change([])
        self._search = search

    def _change(self, changes: list[Change]) -> None:
        arguments = self._frame, self._spec, changes, self._search, self._memory
        self._found, self._spec = _native.learn(*arguments)


def ask(
    frame: Table | Paths,
    attrs: Attributes | None = None,
    *,
    like: Rows = (),
    dislike: Rows = (),
    seed: int | None = None,
    time_limit: float = 30.0,
    where: Conditions = None,
    missing: Missing | None = None,
    per: Names = None,
    across: Names = None,
    others: Paths = (),
    save: Path | None = None,
    **reading: Any,
) -> Dialogue[Table]:
    """Starts asking about `attrs`, such as "low(price), high(year), size", by the robust method.

    A bare name may matter in either direction or not at all. `time_limit` holds for each answer.
    `others` are files of saved answers to start from, and are never changed. `save` keeps each
    answer in a file and resumes from it, with its attributes and settings unless you give others.
    Otherwise `seed` is 0 and `missing` is "worst".
    """
    view, memory, notes = view_of(frame, reading), _native.Memory(), list[str]()
    spec = spec_of(None, where, missing or "worst", per, across, attributes=attribute_list(attrs))
    spec["seed"] = whole_number(0 if seed is None else seed, "seed")
    if save is not None:
        given = missing is not None, seed is not None
        resumed = _native.resume(view.whole(), spec, given, os.fspath(save), paths(others), memory)
        view.opened, spec, notes = resumed
    if not spec["attributes"]:
        raise InputError("name the attributes, or a file with saved answers to resume")
    search = Search(time_limit=time_limit, others=paths(others))
    dialogue = Dialogue[Table](view, spec, search, memory)
    dialogue._kept_in = None if save is None else pathlib.Path(save).resolve()
    dialogue._change(marks(like, dislike, view.row_count))
    warn(view.notes() + notes + dialogue._found["notes"])
    return dialogue
