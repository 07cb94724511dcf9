"""Measures one tool on one input, by the protocol of src/compare/worker.rs."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

REPEATS = 15
ENOUGH_SECONDS = 3.0
WARM_UP_ROWS = 100

Array = np.ndarray[Any, Any]


def load(task: str) -> Callable[[Array], Array]:
    if task == "paretoset":
        from paretoset import paretoset

        return lambda table: paretoset(table, distinct=False)
    if task.startswith("moocore"):
        import moocore

        if task == "moocore-levels":
            return lambda table: moocore.pareto_rank(table)
        return lambda table: moocore.is_nondominated(table, keep_weakly=True)

    import pskyline

    return lambda table: pskyline.best_indices(
        table, " * ".join(f"low({column})" for column in range(table.shape[1]))
    )


def as_levels(task: str, result: Array, rows: int) -> Array:
    if task == "moocore-levels":
        return np.asarray(result - result.min() + 1, "<u4")
    levels = np.zeros(rows, "<u4")
    levels[result] = 1
    return levels


def megabytes(field: str) -> float:
    for line in Path("/proc/self/status").read_text().splitlines():
        if line.startswith(field):
            return int(line.split()[1]) * 1024 / 1e6
    return float("nan")


def main(task: str, columns: str, width: str, output: str) -> None:
    table = np.fromfile(columns, "<f8").reshape(int(width), -1).T
    if task != "pskyline-columns":
        table = np.ascontiguousarray(table)
    run = load(task)
    # paretoset compiles itself on its first call.
    run(table[:WARM_UP_ROWS].copy())

    on_linux = sys.platform == "linux"
    if on_linux:
        Path("/proc/self/clear_refs").write_text("5")
    before = megabytes("VmRSS:") if on_linux else float("nan")
    extra = float("nan")
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        result = run(table)
        times.append(time.perf_counter() - start)
        if on_linux and len(times) == 1:
            extra = max(megabytes("VmHWM:") - before, 0)
    as_levels(task, np.asarray(result), len(table)).tofile(output)
    print(min(times), extra)


if __name__ == "__main__":
    main(*sys.argv[1:])
