"""A polars LazyFrame, of which only some columns are collected."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

POSITION, REPEAT = "pskyline position", "pskyline repeat"


def rows_of(lazy: Any, collected: Any, rows: NDArray[np.intp]) -> Any:
    """The `rows` of `collected`, with all the columns of `lazy`, and still lazy.

    A query need not give its rows in the same order twice, so they are found by their values.
    Rows with the same values fare the same, and are told apart by counting them.
    """
    import polars

    names = collected.columns
    if names == lazy.collect_schema().names():
        return collected[rows].lazy()
    # A column of nulls alone cannot be joined on, and tells no row from another.
    keys = [name for name in names if collected[name].dtype != polars.Null]
    repeat = polars.int_range(polars.len(), dtype=polars.Int64)
    repeat = (repeat.over(keys) if keys else repeat).alias(REPEAT)

    def like_the_rows(frame: Any) -> Any:
        if keys:
            values = collected[rows].lazy().select(keys)
            frame = frame.join(values, keys, "semi", nulls_equal=True, maintain_order="left")
        return frame.with_columns(repeat)

    wanted = like_the_rows(collected.lazy().with_row_index(POSITION))
    wanted = wanted.filter(polars.col(POSITION).is_in(rows.tolist())).select(
        *keys, REPEAT, POSITION
    )
    found = like_the_rows(lazy).join(wanted, [*keys, REPEAT], nulls_equal=True)
    return found.sort(POSITION).drop(REPEAT, POSITION)
