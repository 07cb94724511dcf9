"""The robust method's questions."""

import math
import os
import pathlib
from dataclasses import replace
from typing import Any, Generic, cast

from pskyline import _native
from pskyline._arguments import (
    Change,
    Missing,
    Names,
    Path,
    Paths,
    Spec,
    Where,
    optional_count,
    paths,
    warn,
    whole_number,
)
from pskyline._conditions import Condition, texts_of
from pskyline._errors import InputError
from pskyline._frames import Frame, Table
from pskyline._learned import Advice, learned
from pskyline._request import Answer, Attributes, Row, Rows, Search, attribute_list, marks
from pskyline._scope import scoped
from pskyline._summaries import rows_or_summaries

UNSAVED_MASK = "the file does not record a mask, so `together` will not know of it; state a limit"


class Dialogue(Generic[Table]):
    """Questions about a frame, one after another. `ask` starts one. Leave the frame unchanged.

    If the attributes were proposed, `left_out` has the other columns, each with the reason.
    """

    def __init__(self, frame: Frame, spec: Spec, search: Search, memory: _native.Memory) -> None:
        self._frame, self._spec, self._search, self._memory = frame, spec, search, memory
        self._saved: set[bytes] = set()
        self._kept_in: pathlib.Path | None = None
        self.left_out: dict[str, str] = {}

    @property
    def attrs(self) -> str:
        """What counts, as it was given or proposed, and as statements have changed it."""
        return str(self._spec["attributes"])

    @property
    def choices(self) -> tuple[Row, ...] | None:
        """The positions or ids of the rows to compare, or None if no new question is left."""
        choices = self._found["learned"]["choices"]
        return None if choices is None else tuple(self._frame.ids.told(choices))

    @property
    def shown(self) -> Table:
        """Those rows, as the same kind of frame. With repeats, the summaries that are compared."""
        return cast(Table, rows_or_summaries(self._frame, self._found["learned"]["shown"]))

    @property
    def question(self) -> tuple[Row, Row] | None:
        """The first two of the `choices`, which are all unless `ask` was told to show more."""
        choices = self.choices
        return None if choices is None else (choices[0], choices[1])

    @property
    def settled(self) -> bool:
        """Whether the questions should end. The `result` says why, and how sure it is."""
        return self._found["learned"]["settled"]

    @property
    def answers(self) -> list[Any]:
        """Each question's rows and then its answer, oldest first, as `learn` takes them."""
        return [self._frame.ids.told(tuple(each)) for each in self._spec["said"]["answers"]]

    @property
    def statements(self) -> list[str]:
        """Those not taken back, oldest first. A later one may replace an earlier."""
        return [each["text"] for each in self._spec["stated"]]

    def answer(self, answer: Answer) -> None:
        """Says which of the `choices` is best, "first" to "fifth", or that "none" will do."""
        choices = self._found["learned"]["choices"]
        if choices is None:
            raise InputError("no question is left to answer")
        self._change([{"answer": (*choices, str(answer))}])

    def state(self, statement: str | Condition) -> None:
        """Says what you know: a limit such as "price <= 400", "around(size, 27)" or "ignore make".

        A limit that would leave no row raises `InputError`, which says what comes closest.
        A `DataWarning` tells of a word that no row has, and of blank rows that are left out.
        """
        if hasattr(statement, "dtype"):
            raise InputError("a mask cannot be stated; use a condition, or ask's where")
        known = self._found["notes"]
        self._change([{"state": str(text)} for text in texts_of(statement)])
        warn([note for note in self._found["notes"] if note not in known])

    def retract(self, statement: str) -> None:
        """Takes back a statement or a saved limit, or the last about the column of this name."""
        self._change([{"retractAbout": str(statement)}])

    def undo(self, index: int | None = None) -> None:
        """Takes back the last answer or statement, or the one of the `answers` at `index`."""
        count, stated = len(self.answers), self._spec["stated"]
        if index is None and stated and stated[-1]["after"] >= count:
            self._change([{"retract": len(stated) - 1}])
            return
        index = -1 if index is None else index
        if not -count <= index < count:
            raise InputError(f"there is no answer {index} among {count}")
        self._change([{"takeBack": int(index) % count}])

    def result(self, top: int | None = None) -> Advice[Table]:
        """What has been learned so far. With `top` the list has exactly that many rows."""
        found, search = self._found, replace(self._search, top=optional_count(top, "top"))
        if top is not None:
            found, _ = _native.learn(self._frame, self._spec, [], search, self._memory)
        return cast(Advice[Table], learned(self._frame, self._spec, search, found))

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
        warn([UNSAVED_MASK] if self._frame.mask is not None else [])

    def __getstate__(self) -> tuple[Any, ...]:
        return self._frame, self._spec, self._search, self.left_out

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        frame, spec, search, *left_out = state
        Dialogue.__init__(self, frame, spec, replace(search, time_limit=math.inf), _native.Memory())
        self._change([])
        self._search, self.left_out = search, dict(*left_out)

    def _change(self, changes: list[Change]) -> None:
        arguments = self._frame, self._spec, changes, self._search, self._memory
        self._found, self._spec = _native.learn(*arguments)


def ask(
    frame: Table | Paths,
    attrs: Attributes | None = None,
    *,
    like: Rows = (),
    dislike: Rows = (),
    choices: int = 2,
    seed: int | None = None,
    time_limit: float = 30.0,
    id: Names = None,
    where: Where = None,
    missing: Missing | None = None,
    per: Names = None,
    across: Names = None,
    others: Paths = (),
    save: Path | None = None,
    **reading: Any,
) -> Dialogue[Table]:
    """Starts asking about `attrs`, such as "low(price), high(year), size", by the robust method.

    A bare name may matter in either direction or not at all. Without `attrs`, columns are proposed:
    see the dialogue's `attrs` and `left_out`. Each question has up to so many `choices`, from 2 to
    5. `time_limit` holds for each answer, and `id` is as for `learn`.
    `others` are files of saved answers to start from, and are never changed. `save` keeps each
    answer in a file and resumes from it, with its attributes and settings unless you give others.
    Otherwise `seed` is 0 and `missing` is "worst".
    """
    memory, notes, left_out = _native.Memory(), list[str](), list[tuple[str, str]]()
    view, spec = scoped(
        frame, reading, id=id, where=where, missing=missing or "worst", per=per, across=across
    )
    spec["attributes"] = attribute_list(attrs)
    spec["seed"] = whole_number(0 if seed is None else seed, "seed")
    if save is not None:
        given = missing is not None, seed is not None
        resumed = _native.resume(view.whole(), spec, given, os.fspath(save), paths(others), memory)
        view.opened, spec, notes = resumed
        view.repeats = spec["per"] and spec["per"] + spec["by"]
        notes += [UNSAVED_MASK] if view.mask is not None else []
    if not spec["attributes"]:
        spec, cautions, left_out = _native.propose(view, view.whole(), spec)
        notes += [f"{column}: {caution}" for column, caution in cautions]
    spec["choices"] = whole_number(choices, "choices")
    search = Search(time_limit=time_limit, others=paths(others))
    dialogue = Dialogue[Table](view, spec, search, memory)
    dialogue._kept_in = None if save is None else pathlib.Path(save).resolve()
    dialogue.left_out = dict(left_out)
    dialogue._change(marks(like, dislike, view.ids))
    warn(view.notes() + notes + dialogue._found["notes"])
    return dialogue
