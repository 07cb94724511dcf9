"""What a frame calls its rows. The native module knows only their positions."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pskyline._arguments import whole_number
from pskyline._columns import library
from pskyline._errors import ConflictError, InputError

if TYPE_CHECKING:
    from pskyline._frames import Frame


class Ids:
    """With `id`, rows go in and come out by the values of those columns, or by pandas' "index".

    Without it they come out as positions, and a whole number is a position. Anything else is then
    a value of the columns that tell the alternatives apart, or else a label of the index.
    """

    def __init__(self, frame: "Frame") -> None:
        self._frame, self.are_given = frame, bool(frame.id)
        self._index = frame.data.index if library(frame.data) == "pandas" else None
        wanted = list(frame.id or frame.repeats)
        unknown = [name for name in wanted if name not in frame.names]
        is_index = self._index is not None and wanted in (["index"], list(self._index.names))
        if unknown and self.are_given and not is_index:
            raise InputError(f"id names a column, or pandas' index, and there is no {unknown[0]!r}")
        self._columns = [] if unknown else wanted
        # The repeats of one alternative share their id, and any of them stands for it.
        self._are_shared = bool(frame.repeats) and set(frame.repeats) <= set(self._columns)

    def of(self, rows: Iterable[int]) -> list[Any]:
        """The values of the id columns, or else the labels, or else the positions."""
        positions = np.fromiter(rows, np.intp)
        if not self._columns:
            return list((positions if self._index is None else self._index[positions]).tolist())
        cells = [self._frame.arrow(name, positions).to_pylist() for name in self._columns]
        return list(cells[0] if len(cells) == 1 else zip(*cells, strict=True))

    def told(self, rows: Any) -> Any:
        """A position, or lists and tuples of them, as a result gives them. All else stays."""
        if not self.are_given:
            return rows
        if isinstance(rows, list | tuple):
            return type(rows)(map(self.told, rows))
        is_row = isinstance(rows, int) and rows < self._frame.row_count
        return self.of([rows])[0] if is_row else rows

    def position(self, row: Any, what: str) -> int:
        has_names = bool(self._columns) or self._index is not None
        is_number = isinstance(row, int | float | np.number | np.bool_)
        if not self.are_given and (is_number or not has_names):
            return whole_number(row, what if what in ("row", "versus") else f"a position in {what}")
        found = self._positions.get(row, []) if isinstance(row, Hashable) else []
        subject = " and ".join(self._columns) or "label"
        if not found:
            raise InputError(f"{what}: no row has the {subject} {row!r}")
        if len(found) > 1 and not self._are_shared:
            some = ", ".join(map(str, found[:5])) + (", …" if len(found) > 5 else "")
            raise InputError(
                f"{what}: the rows at positions {some} all have the {subject} {row!r}; give a "
                "position without id=, or an id of more columns"
            )
        return found[0]

    def positions(self, rows: Any, what: str) -> list[int]:
        """One row, several, or a boolean mask."""
        is_one = isinstance(rows, str | bytes) or not isinstance(rows, Iterable)
        items = [rows] if is_one else list(rows)
        items = [own.as_py() if library(own) == "pyarrow" else own for own in items]
        if not items or not all(isinstance(own, bool | np.bool_) for own in items):
            return [self.position(own, what) for own in items]
        if len(items) != (count := self._frame.row_count):
            raise InputError(f"the mask for {what} has {len(items)} entries for {count} rows")
        return [int(position) for position in np.flatnonzero(items)]

    def spelled(self, row: int) -> tuple[str | None, str]:
        """For sentences and figures: its name if it has one, and what stands for its number."""
        own = self.of([row])[0] if self.are_given or not self._columns else row
        parts = own if isinstance(own, tuple) else (own,)
        if any(isinstance(part, str) for part in parts):
            return ", ".join(map(str, parts)), f"position {row}"
        if own is None or (own == row and not self.are_given):
            return None, f"position {row}"
        names = self._columns or [name for name in getattr(self._index, "names", ()) if name]
        return None, f"{', '.join(map(str, names)) or 'label'} {', '.join(map(str, parts))}"

    @contextmanager
    def in_conflicts(self) -> Iterator[None]:
        try:
            yield
        except ConflictError as conflict:
            for kind in ("like", "dislike", "better", "tradeoff"):
                getattr(conflict, kind)[:] = self.told(getattr(conflict, kind))
            raise

    @cached_property
    def _positions(self) -> dict[Any, list[int]]:
        positions: dict[Any, list[int]] = {}
        for position, own in enumerate(self.of(range(self._frame.row_count))):
            if isinstance(own, Hashable):
                positions.setdefault(own, []).append(position)
        return positions
