"""Time and memory of the whole `pskyline best` process on files, beside the last release."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from files import MILLION, best, heading, numbers, peak_megabytes, shown, with_texts

ROUNDS = 60
PEAKS = 21
SECONDS_FOR_EACH = 40


def named(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.select(pl.format("model {}", pl.int_range(pl.len())).alias("name"), pl.all())


def cases(folder: Path) -> Iterator[tuple[str, Path, int, list[str]]]:
    """What each is called, its file, how many columns are in use, and more flags."""
    path = folder / "table.parquet"
    for rows, width, used in [(1, 4, 4), (1, 8, 8), (3, 20, 3)]:
        numbers(rows * MILLION, width).write_parquet(path)
        yield f"Parquet, {rows}M by {width}, {used} used", path, used, []
    named(numbers(MILLION, 4)).write_parquet(path)
    yield "Parquet, 1M by 4 and names", path, 4, []
    path = folder / "table.csv"
    numbers(MILLION, 4).write_csv(path, float_precision=6)
    yield "CSV, 1M by 4", path, 4, []
    with_texts(numbers(MILLION, 8), 12).write_csv(path, float_precision=6)
    yield "CSV, 1M by 20, quoted, 3 used", path, 3, []
    named(numbers(MILLION, 4)).write_csv(path, float_precision=3)
    yield "CSV, 1M by 4 and names, read whole", path, 4, ["--distinct"]
    prices = numbers(MILLION // 10, 3).select(pl.format("${}", (pl.col("a1") * 900).round(2)))
    numbers(MILLION // 10, 3).with_columns(a1=prices.to_series()).write_csv(path)
    yield "CSV, 100,000 prices in $", path, 3, []
    path = folder / "runs.json"
    runs = [{"command": letter * 20_000, "a1": [at / 7 for at in range(20_000)]} for letter in "ab"]
    path.write_text(json.dumps({"results": runs}))
    yield "JSON, 40,000 runs of two long commands", path, 1, ["--records", "results.a1"]


def median_in_turn(commands: list[list[str]]) -> list[float]:
    """They take turns, so that a slow spell of the machine hits all alike."""
    times: list[list[float]] = [[] for _ in commands]
    while len(times[0]) < ROUNDS and sum(map(sum, times)) < SECONDS_FOR_EACH:
        for arguments, own in zip(commands, times, strict=True):
            start = time.perf_counter()
            subprocess.run(arguments, check=True, capture_output=True)
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def usual_peak(arguments: list[str]) -> float:
    """A peak depends on how the threads happen to overlap."""
    return statistics.median(peak_megabytes(arguments) for _ in range(PEAKS))


def main(*labelled: str) -> None:
    """Each argument is `label=program`."""
    programs = dict(each.split("=", 1) for each in labelled)
    heading("Reading, beside the last release", "file", *programs)
    with tempfile.TemporaryDirectory() as folder:
        for name, path, used, flags in cases(Path(folder)):
            commands = {label: best(own, path, used) + flags for label, own in programs.items()}
            runs = {
                label: subprocess.run(own, capture_output=True, check=False)
                for label, own in commands.items()
            }
            able = [label for label, run in runs.items() if run.returncode == 0]
            assert len({runs[label].stdout for label in able}) == 1, "the rows differ"
            times = median_in_turn([commands[label] for label in able])
            cells = {
                label: f"{shown(seconds)}, {usual_peak(commands[label]):.0f} MB"
                for label, seconds in zip(able, times, strict=True)
            }
            line = " | ".join(cells.get(label, "refused") for label in programs)
            print(f"| {name} | {line} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
