"""What a frame calls its rows. The native module knows only their positions."""

import weakref
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pskyline._arguments import warn, whole_number
from pskyline._columns import library
from pskyline._errors import ConflictError, InputError

if TYPE_CHECKING:
    from pskyline._frames import Frame

NUMBERS = (int, float, np.number, np.bool_)


class Ids:
    """With `id`, rows go in and come out by the values of those columns, or by pandas' "index".

    Without it they come out as positions, and a whole number is a position. Anything else is then
    a value of the columns that tell the alternatives apart, or else a label of the index.
    """

    def __init__(self, frame: "Frame") -> None:
        # The frame holds this, and must not outlive its last user for that.
        self._frame, self.are_given = weakref.proxy(frame), bool(frame.id)
        self._index = frame.data.index if library(frame.data) == "pandas" else None
        wanted = list(frame.id or frame.repeats)
        unknown = [name for name in wanted if name not in frame.names]
        is_index = self._index is not None and wanted in (["index"], list(self._index.names))
        if unknown and self.are_given and not is_index:
            raise InputError(f"id names a column, or pandas' index, and there is no {unknown[0]!r}")
        self._columns = [] if unknown else wanted
        # The repeats of one alternative share their id, and any of them stands for it.
        self._are_shared = bool(frame.repeats) and set(frame.repeats) <= set(self._columns)

    def of(self, rows: NDArray[np.intp]) -> list[Any]:
        """As marks take them. So without `id`, a number that is no position is not given out."""
        values = self._values(rows)
        are_positions = not self.are_given and any(isinstance(own, NUMBERS) for own in values)
        return list(rows.tolist()) if are_positions else values

    def told(self, rows: Any) -> Any:
        """A position, or lists and tuples of them, as a result gives them. All else stays."""
        if not self.are_given:
            return rows
        if isinstance(rows, list | tuple):
            return type(rows)(map(self.told, rows))
        if not isinstance(rows, int) or rows >= self._frame.row_count:
            return rows
        own = self._all[rows]
        if self._is_ambiguous(own):
            warn([f"several rows have the {self._subject} {own!r}; give an id of more columns"])
        return own

    def position(self, row: Any, what: str) -> int:
        has_names = bool(self._columns) or self._index is not None
        if not self.are_given and (isinstance(row, NUMBERS) or not has_names):
            return whole_number(row, what if what in ("row", "versus") else f"a position in {what}")
        if not isinstance(row, Hashable) or row not in self._firsts:
            raise InputError(f"{what}: no row has the {self._subject} {row!r}")
        if self._is_ambiguous(row):
            found = [str(at) for at, own in enumerate(self._all) if own == row]
            some = ", ".join(found[:5]) + (", …" if len(found) > 5 else "")
            raise InputError(
                f"{what}: the rows at positions {some} all have the {self._subject} {row!r}; give "
                "a position without id=, or an id of more columns"
            )
        return self._firsts[row]

    def positions(self, rows: Any, what: str) -> list[int]:
        """One row, several, or a boolean mask."""
        parts = len(self._columns) or getattr(self._index, "nlevels", 1)
        if isinstance(rows, tuple) and len(rows) == parts > 1 and rows in self._firsts:
            if not self.are_given and all(isinstance(own, NUMBERS) for own in rows):
                raise InputError(
                    f"{what}: {rows} may be a label or positions; put either in a list"
                )
            return [self.position(rows, what)]
        is_one = isinstance(rows, str | bytes) or not isinstance(rows, Iterable)
        items = [rows] if is_one else list(rows)
        items = [own.as_py() if library(own) == "pyarrow" else own for own in items]
        if not items or not all(isinstance(own, bool | np.bool_) for own in items):
            return [self.position(own, what) for own in items]

        if self.are_given:
            items = list(self.aligned(rows, what))
        elif self._has_another_index(rows):
            warn(
                [f"the mask for {what} has another index than the frame, and counts by position"], 5
            )
        if len(items) != (count := self._frame.row_count):
            raise InputError(f"the mask for {what} has {len(items)} entries for {count} rows")
        return [int(position) for position in np.flatnonzero(items)]

    def aligned(self, mask: Any, what: str) -> Any:
        """By its labels, as pandas takes a mask."""
        if self._index is None or not self._has_another_index(mask):
            return mask
        if not mask.index.is_unique or not self._index.isin(mask.index).all():
            raise InputError(f"the mask for {what} has another index than the frame")
        return mask.reindex(self._index)

    def spelled(self, row: int) -> tuple[str | None, str]:
        """For sentences and figures: its name if it has one, and what stands for its number."""
        place = f"position {row}"
        if not self.are_given and (self._columns or self._index is None or self._is_range):
            return None, place
        own = self._all[row]
        parts = own if isinstance(own, tuple) else (own,)
        text = ", ".join(map(str, parts))
        if own is None or not text.strip():
            return None, place
        if any(isinstance(part, str) for part in parts):
            return f"{text} ({place})" if self._is_ambiguous(own) else text, place
        is_enough = self.are_given and not self._is_ambiguous(own)
        return None, f"{self._subject} {text}" if is_enough else f"{place}, {self._subject} {text}"

    @contextmanager
    def in_conflicts(self) -> Iterator[None]:
        try:
            yield
        except ConflictError as conflict:
            for kind in ("like", "dislike", "better", "tradeoff"):
                getattr(conflict, kind)[:] = self.told(getattr(conflict, kind))
            raise

    def _values(self, rows: NDArray[np.intp]) -> list[Any]:
        """Those of the id columns, or else the labels, or else the positions."""
        if not self._columns:
            return list((rows if self._index is None else self._index[rows]).tolist())
        cells = [self._frame.arrow(name, rows).to_pylist() for name in self._columns]
        return list(cells[0] if len(cells) == 1 else zip(*cells, strict=True))

    def _is_ambiguous(self, own: Any) -> bool:
        return not self._are_shared and own in self._repeated

    def _has_another_index(self, mask: Any) -> bool:
        is_series = library(mask) == "pandas" and hasattr(mask, "index")
        return is_series and self._index is not None and not mask.index.equals(self._index)

    @property
    def _subject(self) -> str:
        names = self._columns or [name for name in getattr(self._index, "names", ()) if name]
        return " and ".join(map(str, names)) or "label"

    @cached_property
    def _is_range(self) -> bool:
        return bool(np.array_equal(np.asarray(self._index), np.arange(self._frame.row_count)))

    @cached_property
    def _all(self) -> list[Any]:
        return self._values(np.arange(self._frame.row_count))

    @cached_property
    def _firsts(self) -> dict[Any, int]:
        try:
            return dict(zip(reversed(self._all), reversed(range(len(self._all))), strict=True))
        except TypeError as error:
            raise InputError(f"{self._subject} cannot tell rows apart: {error}") from error

    @cached_property
    def _repeated(self) -> set[Any]:
        if len(self._firsts) == len(self._all):
            return set()
        return {own for own, count in Counter(self._all).items() if count > 1}
