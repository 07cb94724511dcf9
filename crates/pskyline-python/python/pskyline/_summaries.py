"""Rows that stand for their repeats, as a frame. Its side in Rust is `summaries.rs`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._columns import library
from pskyline._frames import Frame, take_arrow


def rows_or_summaries(
    frame: Frame,
    rows: NDArray[np.intp],
    summaries: "_native._Summaries | None",
    added: Mapping[str, Any] | None = None,
) -> Any:
    """The `rows` themselves, or with repeats their summaries and the `added` columns."""
    if summaries is None:
        return frame.take(rows)

    import pyarrow

    columns: dict[str, Any] = {}
    for name in summaries["columns"]:
        whole = frame.column(frame.names.index(name), True, False)
        is_stream = hasattr(whole, "__arrow_c_stream__")
        whole = pyarrow.chunked_array(whole) if is_stream else pyarrow.array(whole)
        columns[name] = take_arrow(whole, rows)
    values = {name: pyarrow.array(own, pyarrow.float64()) for name, own in summaries["values"]}
    repeats = pyarrow.array(summaries["repeats"], pyarrow.int64())
    for name, column in {**values, "repeats": repeats, **(added or {})}.items():
        while name in columns:
            name += "_"
        columns[name] = column
    return _like(frame, pyarrow.table(columns))


def _like(frame: Frame, table: Any) -> Any:
    if library(frame.data) == "pandas":
        return table.to_pandas()
    if library(frame.data) == "polars":
        import polars

        own: Any = polars.from_arrow(table)
        return own if frame.lazy is None else own.lazy()
    if library(frame.data) == "pyarrow":
        return table
    return table.to_pylist() if isinstance(frame.data, list | tuple) else table.to_pydict()
