"""A result as a frame of its rows, or of their summaries. Its side in Rust is `found.rs`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._columns import library
from pskyline._errors import InputError
from pskyline._frames import Frame


def chance_of_each(frame: Frame, found: "_native._Found") -> NDArray[np.float64]:
    chances = np.zeros(frame.row_count)
    for row, chance in found["chances"] or ():
        chances[row] = chance
    return chances


def rows_or_summaries(
    frame: Frame,
    found: "_native._Rows",
    added: Mapping[str, Any] | None = None,
    errors: bool = False,
) -> Any:
    """The rows themselves, or with repeats their summaries; and the `added` columns."""
    if (summaries := found["summaries"]) is None:
        return _with_columns(frame.take(found["rows"]), added or {})

    import pyarrow

    columns = {name: frame.arrow(name, found["rows"]) for name in summaries["columns"]}
    own = {}
    for name, values, standard_errors in summaries["values"]:
        own[name] = pyarrow.array(values, pyarrow.float64())
        if errors:
            own[f"{name} error"] = pyarrow.array(standard_errors, pyarrow.float64())
    own["repeats"] = pyarrow.array(summaries["repeats"], pyarrow.int64())
    for name, column in {**own, **(added or {})}.items():
        while name in columns:
            name += "_"
        columns[name] = column
    return _like(frame, pyarrow.table(columns))


def _with_columns(rows: Any, added: Mapping[str, list[Any]]) -> Any:
    for name, values in added.items():
        if library(rows) == "pandas":
            rows = rows.assign(**{name: values})
        elif library(rows) == "polars":
            import polars

            rows = rows.with_columns(polars.Series(name, values, polars.Int64))
        elif library(rows) == "pyarrow":
            import pyarrow

            rows = rows.append_column(name, pyarrow.array(values, pyarrow.int64()))
        elif isinstance(rows, dict):
            first = next(iter(rows.values()))
            rows[name] = (
                dict(zip(first, values, strict=True)) if isinstance(first, dict) else values
            )
        elif isinstance(rows, list):
            rows = [{**row, name: own} for row, own in zip(rows, values, strict=True)]
        else:
            raise InputError("a NumPy array takes no named column; use `levels` on it")
    return rows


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
