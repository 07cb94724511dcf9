"""Repeats and standard errors, against pandas and against `best`."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pskyline
from pskyline import col, high, low

pytestmark = pytest.mark.filterwarnings("ignore::pskyline.DataWarning")

RUNS = {
    "model": ["a", "b", "c"] * 3,
    "seed": [1, 1, 1, 2, 2, 2, 3, 3, 3],
    "score": [91.0, 90.5, 70.0, 88.0, 88.6, 67.5, 93.0, 92.1, 72.0],
}


@pytest.mark.parametrize("seed", range(20))
def test_summaries_agree_with_pandas(seed):
    random = np.random.default_rng(seed)
    rows = random.integers(2, 200)
    frame = pd.DataFrame(
        {
            "name": random.choice(list("pqrs"), rows),
            "size": random.integers(3, size=rows),
            "x": np.where(random.random(rows) < 0.2, np.nan, random.lognormal(0, 3, rows)),
            "y": random.integers(1, 9, rows),
        }
    )
    x, groups = (
        col("x"),
        frame.assign(ratio=frame.x / frame.y).groupby(["name", "size"], sort=False),
    )
    expected = {
        x.mean(): groups.x.mean(),
        x.median(): groups.x.median(),
        x.quantile(0.9): groups.x.quantile(0.9),
        x.geomean(): groups.x.agg(lambda own: np.exp(np.log(own).mean())),
        (x / col("y")).mean(): groups.ratio.mean(),
    }
    prefer = " * ".join(str(low(term)) for term in expected)
    found = pskyline.best(frame, prefer, per=["name", "size"], levels="all")
    assert list(zip(found["name"], found["size"], strict=True)) == list(groups.size().index)
    assert found.repeats.tolist() == groups.size().tolist()
    for term, values in expected.items():
        np.testing.assert_allclose(found[str(term)], values, rtol=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_without_noise_the_rows_are_those_of_best(seed):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(random.integers(1, 9, (40, 4)) / 10, columns=list("abcg"))
    runs = pd.concat([frame.assign(id=frame.index, seed=at) for at in range(3)], ignore_index=True)
    for plain, summed in [
        ("low(a) * high(b) * low(c)", "low(mean(a)) * high(median(b)) * low(geomean(c))"),
        ("low(a, within=0.2) & high(b / c)", "low(mean(a), within=0.2) & high(mean(b) / c)"),
        ("around(a, 0.5) & low(b)", "around(quantile(a, 0.3), 0.5) & low(b, error=0)"),
    ]:
        for options in [{}, {"by": "g"}, {"top": 5}]:
            expected = pskyline.best_indices(frame, plain, **options).tolist()
            for prefer in (plain, summed):
                found = pskyline.chances(runs, prefer, per="id", across="seed", **options)
                assert found.indices.tolist() == expected == np.flatnonzero(found.chance).tolist()


@pytest.mark.parametrize("kind", [dict, pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_alternatives_come_back_as_the_same_kind_of_frame(kind):
    frame = kind(RUNS)
    found = pskyline.chances(frame, high("score"), per="model", across="seed")
    assert type(found.rows) is type(frame)
    rows = pa.table(found.rows.collect() if kind is pl.LazyFrame else found.rows).to_pydict()
    assert list(rows) == ["model", "mean(score)", "repeats", "best", "chance"]
    assert (rows["model"], rows["best"]) == (["a", "b"], [True, False])
    assert rows["chance"] == found.chance[:2].tolist() and found.measure_next


def test_errors_explanations_and_learning():
    board = pd.DataFrame({"score": [5.0, 0.0], "se": [3.0, 4.0]})
    assert pskyline.best(board, high("score", error="se")).equals(board)
    assert pskyline.why(board, high("score", error="se"), 1).odds[0] == pytest.approx(
        0.16, abs=0.02
    )

    dialogue = pskyline.ask(pd.DataFrame(RUNS), "high(score)", per="model", across="seed")
    advice = pickle.loads(pickle.dumps(dialogue)).result()
    assert advice.rows.model.tolist() == ["a", "b"] and advice.confidence.rows[1] > 0.1

    with pytest.raises(pskyline.InputError, match="per="):
        pskyline.best(RUNS, high(col("score").mean()))
    with pytest.raises(pskyline.InputError, match="nothing tells the noise"):
        pskyline.chances(RUNS, high("score"))
    with pytest.raises(pskyline.InputError, match="error=se"):
        pskyline.sql(high("score", error="se"), "t")
