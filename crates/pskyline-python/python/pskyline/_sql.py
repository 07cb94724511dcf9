from collections.abc import Sequence
from typing import Literal

from pskyline import _native
from pskyline._arguments import Conditions, Names, spec_of
from pskyline._preference import Prefer, preference_text


def sql(
    prefer: Prefer,
    table: str | Sequence[str],
    *,
    by: Names = None,
    where: Conditions = None,
    missing: Literal["worst", "drop"] = "worst",
    dialect: Literal["sqlite", "duckdb", "postgres", "spark"] = "duckdb",
) -> str:
    """One SELECT of the rows that `best` would return, to run where the data lives.

    `table` is a name, or its parts such as `("sales", "cars")`.
    """
    parts = [table] if isinstance(table, str) else list(table)
    return _native.sql(preference_text(prefer), parts, spec_of(by, where, missing), dialect)
