"""The query of `pskyline sql` on DuckDB, PostgreSQL and SQLite, on columns of unlike scales."""

import sqlite3
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Literal

import duckdb
import numpy as np
import pyarrow as pa
from local_postgres import local_postgres

import pskyline

Dialect = Literal["duckdb", "postgres", "sqlite"]
SCALES = [1e-6, 1e9, 1, 1e3, 1e-2]
TARGETS: dict[Dialect, int] = {"duckdb": 5, "postgres": 30, "sqlite": 30}
CASES = [("independent", 1_000_000, 3), ("anti-correlated", 1_000_000, 3)]
CASES += [("independent", 1_000_000, 5), ("anti-correlated", 100_000, 5)]


def table_of(kind: str, rows: int, width: int) -> Any:
    random = np.random.default_rng(1)
    values = random.random((rows, width))
    if kind == "anti-correlated":
        values += random.normal(0.5, 0.05, (rows, 1)) - values.mean(axis=1, keepdims=True)
    return pa.table(
        {"id": np.arange(rows), **{f"x{at}": values[:, at] * SCALES[at] for at in range(width)}}
    )


def loaded(dialect: Dialect, table: Any, postgres: Any) -> tuple[Any, Callable[[], object]]:
    """A connection that has the table as `t`, and how to interrupt it."""
    if dialect == "duckdb":
        duck = duckdb.connect()
        duck.from_arrow(table).create("t")
        return duck, duck.interrupt
    columns = ", ".join(f"{name} DOUBLE PRECISION" for name in table.column_names)
    rows = zip(*(column.to_pylist() for column in table.columns), strict=True)
    if dialect == "sqlite":
        lite = sqlite3.connect(":memory:")
        lite.execute(f"CREATE TABLE t ({columns})")
        lite.executemany(f"INSERT INTO t VALUES ({', '.join('?' * table.num_columns)})", rows)
        return lite, lite.interrupt
    postgres.execute(f"DROP TABLE IF EXISTS t; CREATE UNLOGGED TABLE t ({columns})")
    with postgres.cursor().copy("COPY t FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    postgres.execute("ANALYZE t")
    return postgres, postgres.cancel


def timed(dialect: Dialect, table: Any, prefer: str, postgres: Any, cap: float) -> float | None:
    connection, interrupt = loaded(dialect, table, postgres)
    timer, start = threading.Timer(cap, interrupt), time.perf_counter()
    timer.start()
    try:
        rows = connection.execute(pskyline.sql(prefer, "t", dialect=dialect)).fetchall()
    except Exception:
        if timer.is_alive() and time.perf_counter() - start < cap:
            raise
        return None
    finally:
        timer.cancel()
    seconds = time.perf_counter() - start
    assert sorted(row[0] for row in rows) == pskyline.best_indices(table, prefer).tolist()
    return seconds


def main(cap: float) -> None:
    print(
        "| Data, rows, attributes | Best rows | DuckDB | PostgreSQL | SQLite |\n" + "|---" * 5 + "|"
    )
    with local_postgres() as postgres:
        for case in CASES:
            table, prefer = table_of(*case), " * ".join(f"low(x{at})" for at in range(case[2]))
            cells = [f"{case[0]}, {case[1]:,}, {case[2]}", f"{len(pskyline.best(table, prefer)):,}"]
            for dialect, target in TARGETS.items():
                seconds = timed(dialect, table, prefer, postgres, cap)
                is_missed = case == CASES[0] and (seconds is None or seconds > target)
                shown = f"over {cap:.0f} s" if seconds is None else f"{seconds:.1f} s"
                cells.append(shown + (f", target of {target} s MISSED" if is_missed else ""))
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]))
