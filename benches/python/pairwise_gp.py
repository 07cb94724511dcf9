"""`pskyline ask` beside BoTorch's PairwiseGP with EUBO, on the same simulated shoppers.

    pip install 'torch<2.14' botorch pandas
    python benches/python/pairwise_gp.py target/release/pskyline monitors.csv [PEOPLE_OF_EACH_KIND]

The shoppers are of the four kinds of the `shoppers` suite. The GP is untuned. It gets the complete
rows that can be anyone's best, the numbers' logarithms and a column for each word.
"""

import json
import re
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

ATTRIBUTES = "low(price), low(response_time), high(refresh_rate), screen_size, panel_type"
SIGNS = {"price": -1, "response_time": -1, "refresh_rate": 1, "screen_size": 1}
KINDS = ["differences", "ratios", "a certain size", "a taste in words"]
QUESTIONS, WRONG, LISTED = 15, 0.1, 5
PAIRS_TRIED = 1000

Array = np.ndarray[Any, Any]
Answerer = Callable[[int, int], bool]


def shopper(table: pd.DataFrame, kind: str, random: np.random.Generator) -> Array:
    """What each column adds to each row, or NaN."""
    parts = table[list(SIGNS)].to_numpy()
    parts = (parts if kind == "differences" else np.log(parts)) * list(SIGNS.values())
    spans = np.nanmax(parts, 0) - np.nanmin(parts, 0)
    parts /= spans if random.random() < 0.5 else 4 * np.nanstd(parts, 0)
    if kind == "a certain size":
        gap = abs(parts[:, -1] - random.choice(parts[:, -1]))
        parts[:, -1] = -2 * gap if random.random() < 0.5 else -8 * gap**2
    if kind == "a taste in words":
        worths = {word: random.random() for word in table.panel_type.dropna().unique()}
        parts = np.column_stack([parts, table.panel_type.map(worths).to_numpy(float)])
    return np.asarray(parts * random.dirichlet(np.ones(parts.shape[1])))


def answerer(parts: Array, is_wrong: Array) -> Answerer:
    """Whether the first row is said to be better. The same answers are wrong for both tools."""
    slips = iter(is_wrong)
    return lambda a, b: bool((np.nansum(parts[a] - parts[b]) > 0) != next(slips))


def ask(program: str, path: str, answer: Answerer) -> list[int]:
    command = [program, "ask", path, "--attrs", ATTRIBUTES, "--format", "json"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as child:
        assert child.stdin and child.stdout and child.stderr
        asked, rows = 0, [0, 0]
        for line in child.stderr:
            rows = [int(row) - 1 for row in re.findall(r"\[[12]\] row (\d+)", line)] or rows
            if line.startswith("Which is better?"):
                asked += 1
                reply = "d" if asked > QUESTIONS else "1" if answer(rows[0], rows[1]) else "2"
                print(reply, file=child.stdin, flush=True)
        result = json.load(child.stdout)
    chances = {each["row"]: each["probability"] for each in result["confidence"]["rows"]}
    return [row - 1 for row in sorted(result["rows"], key=lambda row: -chances.get(row, 0))]


def candidates(table: pd.DataFrame) -> pd.DataFrame:
    """The Pareto front of each size and panel."""
    complete = table.dropna(subset=list(SIGNS)).drop_duplicates([*SIGNS, "panel_type"])
    kept: list[int] = []
    for _, group in complete.groupby(["screen_size", "panel_type"], dropna=False):
        values = group[list(SIGNS)].to_numpy() * list(SIGNS.values())
        kept.extend(group.index[(values[:, None] >= values).all(2).sum(0) == 1])
    return table.loc[kept]


def pairwise_gp(rows: pd.DataFrame, answer: Answerer, random: np.random.Generator) -> list[int]:
    import torch
    from botorch.acquisition.preference import AnalyticExpectedUtilityOfBestOption
    from botorch.exceptions import ModelFittingError
    from botorch.fit import fit_gpytorch_mll
    from botorch.models.pairwise_gp import PairwiseGP, PairwiseLaplaceMarginalLogLikelihood

    logs = np.log(rows[list(SIGNS)])
    scaled = (logs - logs.min()) / (logs.max() - logs.min())
    points = torch.tensor(scaled.join(pd.get_dummies(rows.panel_type)).to_numpy(float))
    pair = random.choice(len(points), 2, replace=False)
    results: list[Array] = []
    for _ in range(QUESTIONS):
        results.append(pair if answer(rows.index[pair[0]], rows.index[pair[1]]) else pair[::-1])
        seen, numbered = np.unique(results, return_inverse=True)
        model = PairwiseGP(points[seen], torch.tensor(numbered.reshape(-1, 2)))
        try:
            fit_gpytorch_mll(PairwiseLaplaceMarginalLogLikelihood(model.likelihood, model))
        except ModelFittingError:
            model.eval()
        with torch.no_grad():
            order = model.posterior(points).mean[:, 0].argsort(descending=True).numpy()
            leaders = random.choice(order[:20], PAIRS_TRIED)
            pairs = np.column_stack([leaders, random.choice(order, PAIRS_TRIED)])
            pairs = pairs[pairs[:, 0] != pairs[:, 1]]
            pair = pairs[int(AnalyticExpectedUtilityOfBestOption(model)(points[pairs]).argmax())]
    return list(rows.index[order])


def main(program: str, path: str, people: str = "12") -> None:
    warnings.simplefilter("ignore")
    table = pd.read_csv(path)
    rows, outcomes = candidates(table), []
    for kind, person in np.ndindex(len(KINDS), int(people)):
        random = np.random.default_rng([2026, kind, person])
        parts, is_wrong = shopper(table, KINDS[kind], random), random.random(QUESTIONS) < WRONG
        for tool in ["pskyline", "PairwiseGP"]:
            answer, start = answerer(parts, is_wrong), time.perf_counter()
            is_ours = tool == "pskyline"
            found = ask(program, path, answer) if is_ours else pairwise_gp(rows, answer, random)
            seconds = (time.perf_counter() - start) / QUESTIONS
            is_listed = np.nanmax(parts.sum(1)) in parts.sum(1)[found[:LISTED]]
            outcomes.append((tool, KINDS[kind], is_listed, seconds))
    results = pd.DataFrame(outcomes, columns=["tool", "kind", "listed", "seconds a question"])
    print(results.pivot_table(index="kind", columns="tool", margins=True).round(2).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
