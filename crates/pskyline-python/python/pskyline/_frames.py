"""One view of the many kinds of frame. Its side in Rust is `frame.rs`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._columns import as_arrow, library
from pskyline._errors import InputError
from pskyline._ids import Ids
from pskyline._lazy import rows_of

# The kind of a frame. The rows of a file come as a pyarrow table, which has no type to name.
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Table = TypeVar("Table", default=Any)
else:
    from typing import TypeVar

    Table = TypeVar("Table")

BORROWABLE = {np.dtype(code) for code in "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split()}
# Labels such as Total are looked for in so many columns.
LEADING = 6


class Frame:
    # All its columns, once something has needed them.
    opened: _native.Opened | None = None
    # The rows that `where` has picked by a mask.
    mask: NDArray[np.bool_] | None = None
    # The columns by which rows go, and those that tell alternatives apart.
    id: Sequence[str] = ()
    repeats: Sequence[str] = ()

    def __init__(self, data: Any, is_part: bool = False) -> None:
        """It `is_part` of a larger table if other rows are elsewhere, as in Spark."""
        self.is_part = is_part
        self.lazy = data if library(data) == "polars" and hasattr(data, "collect") else None
        self.data = data = collected(data)
        self.keys: list[Any]
        self._row_count: int | None = None
        self._fetched: set[int] = set()
        if self.lazy is not None:
            self.keys = data.collect_schema().names()
        elif isinstance(data, np.ndarray) and data.ndim == 2:
            self.keys, self._row_count = list(range(data.shape[1])), len(data)
        elif isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
            self.keys, self._row_count = list(data.dtype.names), len(data)
        elif isinstance(data, Mapping):
            self.keys, self._row_count = list(data), common_length(list(data.values()))
        elif isinstance(data, list | tuple) and all(isinstance(row, Mapping) for row in data):
            self.keys = list(dict.fromkeys(key for row in data for key in row))
            self._row_count = len(data)
        elif library(data) == "pyarrow" and hasattr(data, "column_names"):
            self.keys, self._row_count = data.column_names, len(data)
        elif library(data) in ("pandas", "polars") and len(getattr(data, "shape", ())) == 2:
            self.keys, self._row_count = list(data.columns), len(data)
        elif library(data) is not None:
            raise InputError("expected a data frame, not a single column")
        else:
            raise InputError(
                "expected a data frame, an Arrow stream, a dict of columns, a list of dicts or a "
                f"2-D NumPy array, not {type(data).__name__}"
            )
        # The columns of a MultiIndex go by dotted names too.
        own = [(str(key), index) for index, key in enumerate(self.keys)]
        dotted = [
            (".".join(str(part) for part in key if part != ""), index)
            for index, key in enumerate(self.keys)
            if isinstance(key, tuple)
        ]
        taken = {name for name, _ in own}
        named = [each for each in dotted if each[0] not in taken] + own
        self.names = [name for name, _ in named]
        self.indices = [index for _, index in named]

    @property
    def row_count(self) -> int:
        if self._row_count is None:
            import polars

            self._row_count = int(self.data.select(polars.len()).collect().item())
        return self._row_count

    @cached_property
    def ids(self) -> Ids:
        return Ids(self)

    def __getstate__(self) -> Any:
        return {key: own for key, own in vars(self).items() if key not in ("opened", "ids")}

    def whole(self) -> _native.Opened:
        self.opened = self.opened or _native.Opened.frame(self)
        return self.opened

    def notes(self) -> list[str]:
        """What reading it has left out or guessed, beyond what a query says itself."""
        return []

    def arrow(self, name: str, rows: NDArray[np.intp]) -> Any:
        """Some rows of one column."""
        import pyarrow

        self.fetch([self.names.index(name)])
        whole = self.column(self.names.index(name), True, False)
        is_stream = hasattr(whole, "__arrow_c_stream__")
        return take_arrow(pyarrow.chunked_array(whole) if is_stream else pyarrow.array(whole), rows)

    def fetch(self, positions: Iterable[int]) -> None:
        """Names the columns that `column` will be asked for. A lazy frame collects them at once."""
        indices = sorted({self.indices[position] for position in positions} | self._fetched)
        if self.lazy is None or (self.data is not self.lazy and set(indices) == self._fetched):
            return
        import polars

        self._fetched = set(indices)
        # Objects cannot be found again by their values.
        has_objects = any(
            self.lazy.collect_schema().dtypes()[at] == polars.Object for at in indices
        )
        self.data = (self.lazy if has_objects else self.lazy.select(polars.nth(indices))).collect()
        self._row_count = len(self.data)

    def column(self, position: int, as_text: bool, is_group: bool) -> Any:
        """A flat NumPy array and a stride, or anything with the Arrow C interface."""
        data, index = self.data, self.indices[position]
        is_matrix = isinstance(data, np.ndarray) and data.ndim == 2
        if is_matrix and not as_text and is_borrowable(data) and data.flags.c_contiguous:
            return data.reshape(-1)[index:], data.shape[1]
        values = self._values(index)
        if library(values) == "pandas" and isinstance(values.dtype, np.dtype):
            values = values.to_numpy()
        if not as_text and is_borrowable(values) and values.ndim == 1:
            return np.ascontiguousarray(values), 1
        return as_arrow(values, self.names[position], as_text or is_group)

    def _values(self, index: int) -> Any:
        data = self.data
        if isinstance(data, np.ndarray) and data.ndim == 2:
            return data.A[:, index] if isinstance(data, np.matrix) else data[:, index]
        if library(data) == "pandas":
            return data.iloc[:, index]
        if isinstance(data, list | tuple):
            return [row.get(self.keys[index]) for row in data]
        values = data[self.keys[index]]
        if isinstance(values, Mapping):
            return [values[label] for label in next(iter(data.values()))]
        return values

    def label_columns(self) -> Iterator[Any]:
        """The leading columns of text. Those of a lazy frame come a batch at a time."""
        if self.lazy is not None:
            import polars

            leading = self.lazy.select(polars.nth(range(min(LEADING, len(self.keys)))))
            texts = leading.select(polars.col(polars.String, polars.Categorical, polars.Enum))
            if texts.collect_schema():
                in_batches = getattr(texts, "collect_batches", lambda: [texts.collect()])
                yield from (column for batch in in_batches() for column in batch.get_columns())
            return
        for index in range(min(LEADING, len(self.keys))):
            position = self.indices.index(index)
            # A column that cannot be read is no error until it is used.
            with suppress(InputError, UnicodeError, KeyError):
                if holds_text(self._values(index)):
                    yield self.column(position, True, False)

    def all_columns(self) -> list[tuple[str, Any]]:
        """Each once, with its name. One that cannot be read keeps no other out."""
        import pyarrow

        self.fetch(range(len(self.names)))
        columns: dict[int, tuple[str, Any]] = {}
        for position, (index, name) in enumerate(zip(self.indices, self.names, strict=True)):
            if index not in columns:
                try:
                    columns[index] = name, self.column(position, True, False)
                except InputError:
                    columns[index] = name, pyarrow.repeat("(nested)", self.row_count)
        return [columns[index] for index in sorted(columns)]

    def take(self, rows: NDArray[np.intp]) -> Any:
        if self.lazy is not None:
            return rows_of(self.lazy, self.data, rows)
        if not isinstance(self.data, Mapping):
            return take(self.data, rows)
        first = next(iter(self.data.values()))
        if isinstance(first, Mapping):
            labels = take(list(first), rows)
            return {key: {at: each[at] for at in labels} for key, each in self.data.items()}
        return {key: take(values, rows) for key, values in self.data.items()}


def collected(data: Any) -> Any:
    """A stream, such as a DuckDB relation, as a pyarrow table."""
    is_stream = library(data) is None or type(data).__name__.endswith("Reader")
    if not (is_stream and hasattr(data, "__arrow_c_stream__")):
        return data

    import pyarrow

    try:
        return pyarrow.RecordBatchReader.from_stream(data).read_all()
    except pyarrow.ArrowException as error:
        raise InputError(f"this {type(data).__name__} is no stream of rows: {error}") from error


def common_length(columns: list[Any]) -> int:
    """Of the values of a dict. They may all be dicts, as `DataFrame.to_dict()` gives them."""
    if any(isinstance(each, Mapping) for each in columns):
        labels = [each.keys() if isinstance(each, Mapping) else None for each in columns]
        if any(each != labels[0] for each in labels):
            raise InputError("the values of a dict of dicts must all have the same keys")
    is_column = [hasattr(x, "__len__") and not isinstance(x, str | bytes | Set) for x in columns]
    if not all(is_column) or len({len(each) for each in columns}) != 1:
        raise InputError("the values of a dict must be columns of one length")
    return len(columns[0])


def holds_text(values: Any) -> bool:
    if library(values) == "polars":
        return str(values.dtype).startswith(("String", "Categorical", "Enum"))
    if library(values) == "pyarrow":
        return "string" in str(values.type)
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    return kind in "OUT" and any(isinstance(cell, str) for cell in values)


def is_borrowable(values: Any) -> bool:
    return type(values) is np.ndarray and values.dtype in BORROWABLE and values.flags.aligned


def take(values: Any, rows: NDArray[np.intp]) -> Any:
    if library(values) == "polars" or isinstance(values, np.ndarray):
        return values[rows]
    if library(values) == "pyarrow":
        return take_arrow(values, rows)
    return values.take(rows) if hasattr(values, "take") else [values[row] for row in rows]


def take_arrow(values: Any, rows: NDArray[np.intp]) -> Any:
    import pyarrow

    try:
        return values.take(rows)
    except pyarrow.ArrowNotImplementedError:
        # It cannot take from string views or runs, but it can slice them.
        if hasattr(values, "column_names"):
            columns = [take_arrow(column, rows) for column in values.columns]
            return type(values).from_arrays(columns, schema=values.schema)
        slices = [values.slice(row, 1) for row in rows.tolist()] or [values.slice(0, 0)]
        if isinstance(values, pyarrow.ChunkedArray):
            chunks = [chunk for each in slices for chunk in each.chunks]
            return pyarrow.chunked_array(chunks, values.type)
        return pyarrow.concat_arrays(slices)
