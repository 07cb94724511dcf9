"""One column, of any kind, as Arrow data that means the same."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np

from pskyline._errors import InputError

EPOCH = datetime.datetime(1970, 1, 1)
MICROSECOND = datetime.timedelta(microseconds=1)
TEMPORAL = (datetime.date, datetime.timedelta, np.datetime64, np.timedelta64)


def library(value: Any) -> str | None:
    """Told without importing any, and for subclasses too."""
    modules = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((name for name in modules if name in ("pandas", "polars", "pyarrow")), None)


def as_arrow(values: Any, name: str, as_labels: bool) -> Any:
    """With `as_labels`, values of mixed types are no error, and only need to be told apart."""
    import pyarrow

    try:
        return converted(values)
    except (pyarrow.ArrowException, OverflowError, TypeError, ValueError) as error:
        if as_labels:
            return labels(values, name)
        raise InputError(f"column {name!r} does not hold values of one type: {error}") from error


def converted(values: Any) -> Any:
    import pyarrow

    if library(values) == "polars":
        return of_polars(values)
    if library(values) == "pandas":
        return of_pandas(values)
    extension = getattr(getattr(values, "type", None), "extension_name", "")
    if extension.startswith("pandas."):
        return of_pandas(pyarrow.table({"x": values}).to_pandas()["x"])
    if extension == "arrow.bool8":
        return values.cast(pyarrow.int8()).cast(pyarrow.bool_())
    if hasattr(values, "__arrow_c_stream__") or hasattr(values, "__arrow_c_array__"):
        return values
    if isinstance(values, np.ndarray) and values.dtype != object:
        return of_numpy(values)
    return of_objects(values.tolist() if isinstance(values, np.ndarray) else list(values))


def of_polars(values: Any) -> Any:
    import polars

    kind = str(values.dtype)
    if kind == "Object":
        return of_objects(values.to_list())
    if kind in ("Int128", "UInt128"):
        if any(abs(end or 0) >= 10**38 for end in (values.min(), values.max())):
            raise OverflowError("a number has more than 38 digits")
        return values.cast(polars.Decimal(38, 0))
    return values.cast(polars.Float64) if kind == "Null" else values


def of_pandas(values: Any) -> Any:
    import pandas
    import pyarrow

    values = pandas.Series(values)
    if isinstance(values.dtype, np.dtype):
        return converted(values.to_numpy())
    if isinstance(values.dtype, pandas.ArrowDtype):
        return converted(pyarrow.array(values))
    if isinstance(values.dtype, pandas.PeriodDtype):
        return of_pandas(values.dt.start_time)
    if isinstance(values.dtype, pandas.SparseDtype):
        return of_pandas(values.sparse.to_dense())
    if isinstance(values.dtype, pandas.IntervalDtype):
        values = values.astype("category").cat.as_ordered()
    if isinstance(values.dtype, pandas.CategoricalDtype):
        categories = values.dtype.categories
        if isinstance(categories.dtype, pandas.IntervalDtype):
            values = values.cat.rename_categories([str(each) for each in categories])
        elif isinstance(categories.dtype, pandas.PeriodDtype):
            values = values.cat.rename_categories(categories.start_time)
    return pyarrow.array(values, from_pandas=True)


def of_numpy(values: Any) -> Any:
    import pyarrow

    mask = np.ma.getmaskarray(values) if np.ma.isMaskedArray(values) else None
    data = np.ma.getdata(values).astype(values.dtype.newbyteorder("="), copy=False)
    if data.dtype.kind in "mM":
        unit, count = np.datetime_data(data.dtype)
        if unit in ("ps", "fs", "as"):
            raise TypeError("times finer than nanoseconds cannot be compared")
        is_days = data.dtype.kind == "M" and unit in "YMWD"
        unit = "D" if is_days else unit if unit in ("ms", "us", "ns") else "s"
        data = data.astype(f"{data.dtype.kind}8[{unit}]", copy=count != 1)
        mask = np.isnat(data) if mask is None else mask | np.isnat(data)
    return pyarrow.array(data, mask=mask, from_pandas=True)


def of_objects(values: list[Any]) -> Any:
    import pyarrow

    kinds = set(map(type, values)) - {type(None)}
    if any(kind.__name__ == "Period" for kind in kinds):
        return of_objects([getattr(each, "start_time", each) for each in values])
    times = (each for each in values if isinstance(each, datetime.time))
    if datetime.time in kinds and any(each.utcoffset() is not None for each in times):
        return of_times(values)
    # pyarrow would take the type of the first, and cut the others down to it.
    is_plain = len(kinds) == 1 and kinds <= {datetime.date, datetime.datetime, datetime.timedelta}
    is_temporal = any(issubclass(kind, TEMPORAL) for kind in kinds)
    if is_temporal and (not is_plain or datetime.datetime in kinds):
        return of_times(values)
    return pyarrow.array(values, from_pandas=True)


def of_times(values: list[Any]) -> Any:
    import pyarrow

    read = [None if is_null(each) else in_nanoseconds(each) for each in values]
    kinds = {each[0] for each in read if each}
    if len(kinds) > 1:
        raise TypeError(f"it has {' and '.join(sorted(kinds))}")
    unit, size = ("ns", 1) if any(each[1] % 1000 for each in read if each) else ("us", 1000)
    zone = "UTC" if "times with a zone" in kinds else None
    is_duration = bool(kinds & {"durations", "times of day with an offset"})
    kind = pyarrow.duration(unit) if is_duration else pyarrow.timestamp(unit, zone)
    return pyarrow.array([each and each[1] // size for each in read], pyarrow.int64()).cast(kind)


def in_nanoseconds(value: Any) -> tuple[str, int]:
    if isinstance(value, np.datetime64 | np.timedelta64):
        seconds = value.astype(f"{value.dtype.kind}8[s]")
        rest = (value - seconds).astype("m8[ns]")
        kind = "dates" if value.dtype.kind == "M" else "durations"
        return kind, int(seconds.astype("i8")) * 10**9 + int(rest.astype("i8"))
    if library(value) == "pandas" and hasattr(value, "asm8"):
        kind, count = in_nanoseconds(value.asm8)
        return "times with a zone" if getattr(value, "tzinfo", None) else kind, count
    if isinstance(value, datetime.timedelta):
        return "durations", value // MICROSECOND * 1000
    if isinstance(value, datetime.time):
        # From midnight in UTC, which may be negative or over a day, as in a file.
        since = datetime.datetime.combine(EPOCH, value.replace(tzinfo=None)) - EPOCH
        offset = value.utcoffset()
        kind = "times of day" if offset is None else "times of day with an offset"
        return kind, (since - (offset or datetime.timedelta())) // MICROSECOND * 1000
    if not isinstance(value, datetime.date):
        raise TypeError(f"it has {value!r} among times")
    if not isinstance(value, datetime.datetime):
        value = datetime.datetime.combine(value, datetime.time())
    offset = value.utcoffset()
    since = value.replace(tzinfo=None) - EPOCH - (offset or datetime.timedelta())
    return "dates" if offset is None else "times with a zone", since // MICROSECOND * 1000


def is_null(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or (value != value) in (True, np.True_)


def labels(values: Any, name: str) -> Any:
    """A text for each value, the same for equal ones and different for others."""
    import pyarrow

    texts: dict[Any, str] = {}
    taken: set[str] = set()

    def label(value: Any) -> str | None:
        if isinstance(value, list | Mapping | set | np.ndarray):
            raise InputError(f"column {name!r} holds {type(value).__name__}s, not single values")
        if not is_null(value) and value not in texts:
            text = str(value)
            while text in taken:
                text += " "
            texts[value] = text
            taken.add(text)
        return texts.get(value)

    return pyarrow.array([label(each) for each in values], pyarrow.string())
