"""One view of the many kinds of frame. Its side in Rust is `frame.rs`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline._errors import InputError

BORROWABLE = {np.dtype(code) for code in "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split()}


class Frame:
    def __init__(self, data: Any) -> None:
        self.data = data
        if isinstance(data, np.ndarray) and data.ndim == 2:
            self.keys: list[Any] = list(range(data.shape[1]))
            self.row_count: int = data.shape[0]
        elif isinstance(data, Mapping):
            self.keys = list(data)
            lengths = {len(each) if hasattr(each, "__len__") else -1 for each in data.values()}
            if len(lengths) != 1 or -1 in lengths:
                raise InputError("the values of a dict must be columns of one length")
            self.row_count = lengths.pop()
        elif hasattr(data, "__arrow_c_stream__") and hasattr(data, "column_names"):
            self.keys, self.row_count = data.column_names, len(data)
        elif library(data) in ("pandas", "polars") and type(data).__name__ != "LazyFrame":
            if len(data.shape) != 2:
                raise InputError("expected a data frame, not a single column")
            self.keys, self.row_count = list(data.columns), len(data)
        else:
            raise InputError(
                "expected a pandas, polars or pyarrow table, a dict of columns or a 2-D NumPy "
                f"array, not {type(data).__name__}"
            )
        self.names = [str(key) for key in self.keys]

    def column(self, index: int, as_text: bool) -> Any:
        """A flat NumPy array and a stride, or anything with the Arrow C interface."""
        data = self.data
        values: Any
        if isinstance(data, np.ndarray):
            if not as_text and is_borrowable(data) and data.flags.c_contiguous:
                return data.reshape(-1)[index:], data.shape[1]
            values = data.A[:, index] if isinstance(data, np.matrix) else data[:, index]
        elif library(data) == "pandas":
            values = data.iloc[:, index]
        else:
            values = data[self.keys[index]]

        if library(values) == "pandas" and isinstance(values.dtype, np.dtype):
            values = values.to_numpy()
        if not as_text and is_borrowable(values) and values.ndim == 1:
            return np.ascontiguousarray(values), 1
        return as_arrow(values, self.names[index])

    def take(self, rows: NDArray[np.intp]) -> Any:
        if isinstance(self.data, Mapping):
            return {key: take(values, rows) for key, values in self.data.items()}
        return take(self.data, rows)


def library(value: Any) -> str | None:
    """Told without importing either, and for subclasses too."""
    modules = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((module for module in modules if module in ("pandas", "polars")), None)


def is_borrowable(values: Any) -> bool:
    return type(values) is np.ndarray and values.dtype in BORROWABLE and values.flags.aligned


def as_arrow(values: Any, name: str) -> Any:
    exports = hasattr(values, "__arrow_c_stream__") or hasattr(values, "__arrow_c_array__")
    if exports and library(values) != "pandas":
        return values

    import pyarrow

    if isinstance(values, np.ndarray) and not values.dtype.isnative:
        values = values.astype(values.dtype.newbyteorder("="))
    try:
        return pyarrow.array(values, from_pandas=True)
    except (pyarrow.ArrowException, OverflowError, TypeError) as error:
        raise InputError(f"column {name!r} does not hold values of one type: {error}") from error


def take(values: Any, rows: NDArray[np.intp]) -> Any:
    if library(values) == "polars" or isinstance(values, np.ndarray):
        return values[rows]
    return values.take(rows) if hasattr(values, "take") else [values[row] for row in rows]
