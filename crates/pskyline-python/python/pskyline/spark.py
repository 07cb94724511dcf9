"""pskyline on Spark DataFrames, which are never collected.

The best rows of a union are the best among the best rows of its parts. So each partition is
reduced on its own, and the results are merged in a tree. The last merge holds the whole result on
one executor.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from pskyline import _native
from pskyline._arguments import Conditions, Missing, Names, Spec, spec_of, whole_number
from pskyline._errors import ConflictError, InputError
from pskyline._frames import Frame
from pskyline._learned import Elicited
from pskyline._preference import Prefer, preference_text
from pskyline._request import Attributes, Search, attribute_list

__all__ = ["Learned", "best", "learn"]

# Rows that are gathered before they are reduced, which bounds the memory of a task.
_CHUNK_ROWS = 1 << 18
_FAN_IN = 16
_MOST_MARKS = 10_000
_MOST_ANCHORS = 1_000_000

_Batches = Iterator[pa.RecordBatch]
_Marks = Column | str | Iterable[Any]


def best(
    df: DataFrame,
    prefer: Prefer,
    *,
    by: Names = None,
    where: Conditions = None,
    missing: Missing = "worst",
) -> DataFrame:
    """Like `pskyline.best`, in no particular order of rows.

    Bands need the best values first, so with them the table is read once at this call.
    """
    text, spec = preference_text(prefer), spec_of(by, where, missing)
    used = _native.columns_read(df.columns, text, spec)
    anchors = _anchors(df.select([_column(df.columns[at]) for at in used]), text, spec)

    def best_of(table: pa.Table) -> pa.Table:
        whole = _part(_after(anchors, table.select(used)))
        rows = _native.best(whole, text, spec, {"as_measured": True}, False)["rows"] - len(anchors)
        return table.take(rows[rows >= 0])

    return _reduced(df, best_of)


def _anchors(df: DataFrame, prefer: str, spec: Spec) -> pa.Table:
    """The rows with the best value of each band. Beside them, a part has the whole's bands."""
    if not _native.has_bands(prefer):
        return df.limit(0).toArrow()
    found = _reduced(df, lambda table: table.take(_native.anchors(_part(table), prefer, spec)))
    anchors = found.limit(_MOST_ANCHORS + 1).toArrow()
    if len(anchors) > _MOST_ANCHORS:
        raise InputError(f"bands over more than {_MOST_ANCHORS} groups need pskyline.sql")
    return anchors


def _part(table: Any) -> Frame:
    return Frame(table, is_part=True)


def _after(first: pa.Table, table: pa.Table) -> pa.Table:
    return pa.concat_tables([first, table.cast(first.schema)]) if len(first) else table


def _reduced(df: DataFrame, keep: Callable[[pa.Table], pa.Table]) -> DataFrame:
    """What `keep` would keep of the whole, given that it may first be applied to any part."""

    names, plain = df.columns, _numbered(df)
    numbers = plain.columns

    def reduce(batches: _Batches) -> Iterator[pa.RecordBatch]:
        kept: list[pa.Table] = []
        for chunk in _chunks(batches, kept):
            kept[:] = [keep(pa.concat_tables([*kept, chunk.rename_columns(names)]))]
        for table in kept:
            yield from table.rename_columns(numbers).to_batches()

    # A wrong name or type is reported here, and not from inside a task.
    keep(df.limit(0).toArrow())
    return _merge(plain.mapInArrow(reduce, plain.schema), reduce).toDF(*names)


def _numbered(df: DataFrame) -> DataFrame:
    """`mapInArrow` looks columns up by name, and would take a dot for a member of a struct."""
    return df.toDF(*(f"c{index}" for index in range(len(df.columns))))


@dataclass(frozen=True, kw_only=True, eq=False)
class Learned(Elicited[DataFrame]):
    """A preference, as `expression` and `edges`, and the best `rows` under it."""


def learn(
    df: DataFrame,
    attrs: Attributes,
    *,
    like: _Marks,
    dislike: _Marks = (),
    id: str | None = None,
    tries: int = 3,
    seed: int = 0,
    time_limit: float = 30.0,
) -> Learned:
    """Like `pskyline.learn` with the maximal method.

    `like` and `dislike` are values of the column `id` or, without it, conditions on the rows.
    A `ConflictError` names rows by their ids, or else as dicts of their attributes.
    """
    attributes = attribute_list(attrs)
    skyline, scope = _native.skyline(attributes), spec_of()
    used = [_column(df.columns[at]) for at in _native.columns_read(df.columns, skyline, scope)]
    (liked, like_names), (disliked, dislike_names) = (
        _marked_rows(df, used, marks, id) for marks in (like, dislike)
    )
    labels = like_names + dislike_names
    if both := [name for name in like_names if name in dislike_names]:
        raise InputError(f"the row {both[0]!r} is both liked and disliked")
    if not len(liked):
        raise InputError("like at least one row")
    said = {"like": list(range(len(liked))), "dislike": list(range(len(liked), len(labels)))}
    spec = spec_of(attributes=attributes, said=said, seed=whole_number(seed, "seed"))
    search = Search(tries=tries, time_limit=time_limit)

    anchors = _anchors(df.select(used), skyline, scope)
    summary = _summarize(df.select(used), _after(liked, anchors), spec)
    try:
        found = _native.candidates(
            _part(_after(_after(liked, disliked), anchors)), spec, search, summary
        )
    except ConflictError as conflict:
        named = ([labels[row] for row in rows] for rows in (conflict.like, conflict.dislike))
        raise ConflictError(next(named), next(named), conflict.is_minimal) from None
    if len(found) > 1:
        found.sort(key=lambda expression: best(df.select(used), expression).count())
    return Learned(expression=found[0], rows=best(df, found[0]))


def _column(name: str) -> Column:
    return sql.col("`{}`".format(name.replace("`", "``")))


def _marked_rows(
    df: DataFrame, used: list[Column], marks: _Marks, id: str | None
) -> tuple[pa.Table, list[Any]]:
    """The attributes of the marked rows, in an order that is the same in each run, and names."""
    if isinstance(marks, Column) or (isinstance(marks, str) and id is None):
        rows = _few(df.where(marks).select(used).orderBy(used))
        return rows, rows.to_pylist()
    ids = [marks] if isinstance(marks, str) else list(dict.fromkeys(marks))
    if not ids:
        return df.select(used).limit(0).toArrow(), []
    if id is None:
        raise InputError("a DataFrame has no positions: give id=COLUMN with values, or a condition")
    rows = _few(df.where(_column(id).isin(ids)).select(_column(id), *used))
    found = rows.column(0).to_pylist()
    for each in ids:
        if found.count(each) != 1:
            raise InputError(f"{found.count(each)} rows have {each!r} in the column {id!r}")
    return rows.remove_column(0).take([found.index(each) for each in ids]), ids


def _few(df: DataFrame) -> pa.Table:
    rows = df.limit(_MOST_MARKS + 1).toArrow()
    if len(rows) > _MOST_MARKS:
        raise InputError(f"more than {_MOST_MARKS} rows are marked")
    return rows


def _summarize(df: DataFrame, liked: pa.Table, spec: Spec) -> bytes:
    """The non-redundant constraints that all rows put on the liked ones, which lead `liked`."""
    summary = _native.summarize(_part(liked), spec)

    def merged(summaries: Iterable[bytes]) -> Iterator[pa.RecordBatch]:
        total = b""
        for each in summaries:
            total = _native.merge_summaries(total, each)
        yield pa.record_batch({"summary": pa.array([total], pa.binary())})

    def summarize(batches: _Batches) -> Iterator[pa.RecordBatch]:
        parts = (
            _after(liked, each.rename_columns(liked.column_names)) for each in _chunks(batches)
        )
        return merged(_native.summarize(_part(part), spec) for part in parts)

    def merge(batches: _Batches) -> Iterator[pa.RecordBatch]:
        return merged(each for batch in batches for each in batch.column(0).to_pylist())

    for row in _merge(_numbered(df).mapInArrow(summarize, "summary binary"), merge).collect():
        summary = _native.merge_summaries(summary, bytes(row.summary))
    return summary


def _chunks(batches: _Batches, kept: Iterable[pa.Table] = ()) -> Iterator[pa.Table]:
    """A chunk is no shorter than what is `kept`, so that a long result is not reduced too often."""
    pending: list[pa.RecordBatch] = []
    rows = 0
    for batch in batches:
        pending.append(batch)
        rows += len(batch)
        if rows >= max(_CHUNK_ROWS, sum(map(len, kept))):
            yield pa.Table.from_batches(pending)
            pending, rows = [], 0
    if pending:
        yield pa.Table.from_batches(pending)


def _merge(parts: DataFrame, reduce: Callable[[_Batches], _Batches]) -> DataFrame:
    # `coalesce` would pull the work on the partitions into fewer tasks; a shuffle does not.
    # Spark Connect does not tell the number of partitions, so there the tree has two levels.
    is_remote = ".connect." in type(parts).__module__
    count = _FAN_IN**2 if is_remote else parts.rdd.getNumPartitions()
    while True:
        count = max(1, -(-count // _FAN_IN))
        parts = parts.repartition(count).mapInArrow(reduce, parts.schema)
        if count == 1:
            return parts
