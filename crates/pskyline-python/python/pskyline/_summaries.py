"""Rows that stand for their repeats, as a frame. Its side in Rust is `found.rs`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._columns import library
from pskyline._frames import Frame


def chance_of_each(frame: Frame, found: "_native._Found") -> NDArray[np.float64]:
    chances = np.zeros(frame.row_count)
    for row, chance in found["chances"] or ():
        chances[row] = chance
    return chances


def rows_or_summaries(
    frame: Frame, found: "_native._Found", added: Mapping[str, Any] | None = None
) -> Any:
    """The rows themselves, or with repeats their summaries and the `added` columns."""
    if (summaries := found["summaries"]) is None:
        return frame.take(found["rows"])

    import pyarrow

    columns = {name: frame.arrow(name, found["rows"]) for name in summaries["columns"]}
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
    if library(frame.data) == "pyarrow" or frame.data is None:
        return table
    return table.to_pylist() if isinstance(frame.data, list | tuple) else table.to_pydict()
