"""The whole `pskyline best` process on files, beside polars, moocore and DuckDB."""

import json
import subprocess
import sys
import tempfile
import threading
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb
import moocore
import numpy as np
import polars as pl
import pyarrow.parquet as pq

import pskyline

MILLION = 1_000_000
READ_TARGET = 1.25
MEMORY_TARGET = 300
GROWTH_TARGET = 11
# A child starts out as large as its parent, so a small process starts the one that is measured.
PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 1e6)
"""


def fastest(work: Callable[[], object]) -> float:
    times = [timeit.timeit(work, number=1)]
    while len(times) < 15 and sum(times) < 2:
        times.append(timeit.timeit(work, number=1))
    return min(times)


def shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def numbers(rows: int, width: int, seed: int = 0) -> pl.DataFrame:
    values = np.random.default_rng(seed).random((width, rows))
    return pl.DataFrame({f"a{index + 1}": column for index, column in enumerate(values)})


def with_texts(frame: pl.DataFrame, count: int) -> pl.DataFrame:
    text = 'item {}, with a "quoted" word'
    items = (pl.int_range(pl.len()) * (index + 7) % 9973 for index in range(count))
    return frame.with_columns(pl.format(text, x).alias(f"t{at}") for at, x in enumerate(items))


def skyline(used: int) -> str:
    return " * ".join(f"low(a{index + 1})" for index in range(used))


def best(command: str, path: Path, used: int) -> list[str]:
    return [command, "best", str(path), "--prefer", skyline(used), "--format", "json"]


def peak_megabytes(arguments: list[str]) -> float:
    return float(subprocess.check_output([sys.executable, "-c", PEAK, *arguments]))


def in_duckdb(command: str, path: Path, used: int, cap: float, expected: int) -> str:
    sql = [command, "sql", skyline(used), "--table", "t", "--dialect", "duckdb"]
    query = subprocess.check_output(sql, text=True)
    database = duckdb.connect()
    timer = threading.Timer(cap, database.interrupt)
    start = time.perf_counter()
    timer.start()
    try:
        database.execute(f"CREATE VIEW t AS FROM '{path}'")
        found = len(database.execute(query).fetchall())
    except duckdb.InterruptException:
        return f"over {cap:.0f} s"
    finally:
        timer.cancel()
    assert found == expected, "DuckDB gives other rows"
    return shown(time.perf_counter() - start)


def compare(command: str, name: str, path: Path, used: int, cap: float) -> None:
    columns = [f"a{index + 1}" for index in range(used)]

    def read() -> pl.DataFrame:
        reader = pl.read_csv if path.suffix == ".csv" else pl.read_parquet
        return reader(path, columns=columns)

    def with_moocore() -> list[int]:
        is_best = moocore.is_nondominated(read().to_numpy(), keep_weakly=True)
        return [int(row) + 1 for row in np.flatnonzero(is_best)]

    arguments, frame = best(command, path, used), read().rechunk()
    rows = json.loads(subprocess.check_output(arguments))["rows"]
    assert rows == with_moocore(), "moocore gives other rows"
    whole = fastest(lambda: subprocess.check_output(arguments))
    printing = fastest(lambda: subprocess.check_output(arguments[:-2]))
    reading = whole - fastest(lambda: pskyline.best_indices(frame, skyline(used)))
    polars = fastest(read)
    cells = [
        name,
        f"{shown(whole)}, {peak_megabytes(arguments):.0f} MB",
        shown(printing),
        shown(reading),
        shown(polars),
        f"{reading / polars:.2f}x, {verdict(reading <= READ_TARGET * polars)}",
        shown(fastest(with_moocore)),
        in_duckdb(command, path, used, cap, len(rows)),
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def files(command: str, folder: Path, cap: float) -> None:
    heading(
        "The whole command",
        *("file", "process", "printing all columns", "less its query", "polars' read"),
        *("ratio", "polars and moocore", "DuckDB"),
    )
    path = folder / "table.parquet"
    for rows, width, used in [(1, 4, 4), (1, 8, 8), (3, 20, 3)]:
        numbers(rows * MILLION, width).write_parquet(path)
        compare(command, f"Parquet, {rows}M by {width}, {used} used", path, used, cap)
    path = folder / "table.csv"
    numbers(MILLION, 4).write_csv(path, float_precision=6)
    compare(command, "CSV, 1M by 4", path, 4, cap)
    with_texts(numbers(MILLION, 8), 12).write_csv(path, float_precision=6)
    compare(command, "CSV, 1M by 20, quoted, 3 used", path, 3, cap)


def write_large(path: Path, millions: int) -> None:
    parts = (numbers(MILLION, 4, seed) for seed in range(millions))
    if path.suffix == ".csv":
        with path.open("wb") as file:
            for index, part in enumerate(parts):
                part.write_csv(file, include_header=index == 0, float_precision=8)
    else:
        with pq.ParquetWriter(path, numbers(1, 4).to_arrow().schema) as writer:
            for part in parts:
                writer.write_table(part.to_arrow())


def streaming(command: str, folder: Path) -> None:
    heading("Streaming, 4 independent attributes", "file", "10M", "100M", "growth", "targets")
    for name in ["parquet", "csv"]:
        path, results = folder / f"table.{name}", []
        arguments = best(command, path, 4)[:-2]
        for millions in [10, 100]:
            write_large(path, millions)
            times = timeit.repeat(partial(subprocess.check_output, arguments), number=1, repeat=3)
            results.append((min(times), peak_megabytes(arguments)))
        path.unlink()
        growth = results[1][0] / results[0][0]
        met = verdict(growth <= GROWTH_TARGET and results[1][1] < MEMORY_TARGET)
        cells = " | ".join(f"{shown(seconds)}, {peak:.0f} MB" for seconds, peak in results)
        print(f"| {name} | {cells} | {growth:.1f}x | {met} |", flush=True)


def main(suite: str, command: str, cap: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        if suite == "files":
            files(command, Path(folder), float(cap))
        else:
            streaming(command, Path(folder))
    print(f"\npolars {pl.__version__}, DuckDB {duckdb.__version__}")


if __name__ == "__main__":
    main(*sys.argv[1:])
