"""Tables in files, read as the command reads them. Its side in Rust is `opened.rs`."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Paths, paths, warn, whole_number
from pskyline._errors import InputError
from pskyline._frames import Frame

KEYWORDS = (
    "sheet records delimiter encoding decimal na date_format header_row no_header transpose "
    "last_row keep_total"
).split()
MARKS = {"point": ".", "comma": ","}


class Files(Frame):
    """Its rows are taken as a pyarrow table of cleaned values."""

    opened: _native.Opened

    def __init__(self, given: Paths, reading: Mapping[str, Any]) -> None:
        self.__setstate__((paths(given), flags_of(reading)))

    def __getstate__(self) -> Any:
        return self._paths, self.opened.flags(), self.mask, self.id, self.repeats

    def __setstate__(self, state: Any) -> None:
        self._paths = state[0]
        self.data = self.lazy = None
        self.opened = _native.Opened.files(*state[:2])
        self.mask, self.id, self.repeats = state[2:] or (None, (), ())

    @property
    def names(self) -> list[str]:  # type: ignore[override]
        return self.opened.shape()["names"]

    @property
    def row_count(self) -> int:
        return self.opened.shape()["row_count"]

    def notes(self) -> list[str]:
        return self.opened.shape()["notes"]

    def take(self, rows: NDArray[np.intp]) -> Any:
        import pyarrow

        names = self.names
        columns = [cleaned(*self.opened.column(at, rows.tolist())) for at in range(len(names))]
        fields = [
            pyarrow.field(name, values.type, metadata=unit and {"unit": unit})
            for name, (values, unit) in zip(names, columns, strict=True)
        ]
        return pyarrow.table([values for values, _ in columns], pyarrow.schema(fields))

    def arrow(self, name: str, rows: NDArray[np.intp]) -> Any:
        return cleaned(*self.opened.column(self.names.index(name), rows.tolist()))[0]


def cleaned(kind: str, unit: str | None, values: Any) -> tuple[Any, str | None]:
    import pyarrow

    if kind == "text":
        return pyarrow.array(values, pyarrow.string()), None
    # Dates and times come as nanoseconds.
    step, dtype = {
        "integer": (1, "i8"),
        "boolean": (1, "?"),
        "date": (86_400e9, "M8[D]"),
        "timestamp": (1e3, "M8[us]"),
        "duration": (1e3, "m8[us]"),
    }.get(kind, (0, ""))
    missing = np.isnan(values)
    if step:
        values = np.rint(np.where(missing, 0, values) / step).astype("i8").astype(dtype)
    return pyarrow.array(values, mask=missing), unit


def flags_of(reading: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as the native module takes them."""
    flags = {}
    for keyword, value in reading.items():
        if keyword == "sheet":
            value = str(value)
        elif keyword == "delimiter" and value in ("tab", "\\t"):
            value = "\t"
        elif keyword in ("header_row", "last_row"):
            value = whole_number(value, keyword, 1)
        elif keyword == "na":
            value = [str(word) for word in each_of(value)]
        elif keyword == "decimal":
            split = (str(text).rpartition("=") for text in each_of(value))
            marks = value.items() if isinstance(value, Mapping) else (own[::2] for own in split)
            value = [(column or None, MARKS.get(mark, mark)) for column, mark in marks]
            if any(mark not in (".", ",") for _, mark in value):
                raise InputError("decimal is '.' or ',', or a dict of those by column")
        first, *others = keyword.split("_")
        flags[first + "".join(map(str.title, others))] = value
    return flags


def each_of(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def view_of(table: Any, reading: Mapping[str, Any]) -> Frame:
    """Of a frame, or of one or more paths with the keywords that say how to read them."""
    if unknown := [keyword for keyword in reading if keyword not in KEYWORDS]:
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    given = {keyword: value for keyword, value in reading.items() if value is not None}
    first = table[0] if isinstance(table, list | tuple) and table else table
    if isinstance(first, str | os.PathLike):
        return Files(table, given)
    if given:
        raise InputError(f"{next(iter(given))} says how to read a file, and this is a frame")
    return Frame(table)


def read(path: Paths, **reading: Any) -> Any:
    """The table in a file, or in several, as a pyarrow table of the values that pskyline compares.

    Numbers lose their notation: "1 TB" among gigabytes is 1000, and the field's metadata has the
    unit. Dates are dates, missing cells are null, and rows that sum up others are left out. The
    keywords are the command's flags for reading, such as `sheet=2`, `na=["n/a"]` or `decimal=","`.
    """
    view = view_of(paths(path), reading)
    rows = np.setdiff1d(np.arange(view.row_count), view.whole().shape()["summaries"])
    shift = "positions in this table differ from those of the path, which count the rows left out"
    warn(view.notes() + ([shift] if len(rows) and rows[-1] >= len(rows) else []))
    return view.take(rows)
