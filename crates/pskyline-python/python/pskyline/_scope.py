"""From a table and the keywords about its rows to what the native module takes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline._arguments import Names, Spec, Where, names, spec_of
from pskyline._columns import library
from pskyline._conditions import Condition
from pskyline._errors import InputError
from pskyline._files import view_of
from pskyline._frames import Frame


def scoped(
    table: Any,
    reading: Mapping[str, Any],
    *,
    id: Names = None,
    by: Names = None,
    where: Where = None,
    missing: str = "worst",
    per: Names = None,
    across: Names = None,
) -> tuple[Frame, Spec]:
    frame, parts = view_of(table, reading), _parts(where)
    masks = [own for own in parts if not isinstance(own, str | Condition)]
    conditions = [own for own in parts if isinstance(own, str | Condition)]
    spec = spec_of(by, conditions, missing, per, across)
    frame.id, frame.repeats = names(id), spec["per"] and spec["per"] + spec["by"]
    # A query need not give its rows in the same order twice.
    if frame.lazy is not None and (masks or frame.id):
        frame.fetch(range(len(frame.names)))
    if masks:
        frame.mask = np.logical_and.reduce([_mask(own, frame) for own in masks])
    return frame, spec


def _parts(where: Where) -> list[Any]:
    if where is None:
        return []
    is_mask = getattr(getattr(where, "dtype", None), "kind", "") == "b"
    if is_mask or isinstance(where, str) or not isinstance(where, Iterable):
        return [where]
    if library(where) in ("polars", "pyarrow") and "bool" in str(_type_of(where)).lower():
        return [where]
    parts = list(where)
    is_mask = any(isinstance(own, bool | np.bool_) for own in parts)
    return [where if hasattr(where, "__len__") else parts] if is_mask else parts


def _type_of(values: Any) -> Any:
    return getattr(values, "dtype", getattr(values, "type", None))


def _mask(given: Any, frame: Frame) -> NDArray[np.bool_]:
    """A missing entry leaves its row out."""
    import pyarrow

    if library(given) == "polars" and not hasattr(given, "dtype"):
        if library(frame.data) != "polars":
            raise InputError("an expression of polars needs a frame of polars; use pskyline.col")
        given = frame.data.with_columns(mask=given)["mask"]
    given = frame.ids.aligned(given, "where")
    try:
        mask = pyarrow.array(
            given.to_list() if hasattr(given, "to_list") else given, from_pandas=True
        )
    except (pyarrow.ArrowException, TypeError, ValueError):
        mask = None
    if mask is None or (mask.type != pyarrow.bool_() and len(mask) > 0):
        raise InputError(
            "where takes conditions as text, such as 'price <= 1500'; conditions such as "
            "col('price') <= 1500; and boolean masks"
        )
    if len(mask) != frame.row_count:
        raise InputError(f"the mask for where has {len(mask)} entries for {frame.row_count} rows")
    return np.asarray(mask.cast(pyarrow.bool_()).fill_null(False), dtype=bool)
