import datetime
import decimal
import multiprocessing
import tracemalloc

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pskyline
from pskyline import around, high, low, order

CARS = {
    "make": ["ford", "bmw", "kia", "ford", "bmw"],
    "price": [30.0, 45.0, 20.0, 40.0, 50.0],
    "year": [2007, 2008, 2007, 2008, 2006],
}
MAKE = order("make", "bmw", "ford", "kia")
KINDS = {
    "lists": dict,
    "arrays": lambda data: {name: np.array(values) for name, values in data.items()},
    "pandas": lambda data: pd.DataFrame(data, index=list("vwxyz")),
    "nullable pandas": lambda data: pd.DataFrame(data).convert_dtypes(),
    "polars": pl.DataFrame,
    "pyarrow": pa.table,
    "chunked": lambda data: pa.concat_tables([pa.table(data)[:2], pa.table(data)[2:]]),
    "batch": pa.record_batch,
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_frame_gives_its_own_kind(kind):
    frame = KINDS[kind](CARS)
    result = pskyline.best(frame, high("year") & (low("price") * MAKE))
    assert type(result) is type(frame)
    assert np.asarray(result["price"]).tolist() == [45, 40]
    assert pskyline.best_indices(frame, "low(PRICE)", by="make").tolist() == [0, 1, 2]
    assert pskyline.best_indices(frame, "low(price)", by=["year"]).tolist() == [2, 3, 4]
    assert pskyline.levels(frame, MAKE).tolist() == [2, 1, 3, 2, 1]


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", ">f8", "i8", "u1", "?"])
@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda a: a[::-2]])
def test_matrices_equal_the_definition(dtype, layout):
    table = layout(np.random.default_rng(0).integers(0, 9, (1500, 4)).astype(dtype))
    beats = (table[:, None] <= table).all(axis=2) & (table[:, None] < table).any(axis=2)
    best = pskyline.best(table, low(0) * low(1) * low(2) * low(3))
    assert np.array_equal(best, table[~beats.any(axis=0)])


DAY, BIG = datetime.date(2024, 1, 31), 2**63
GRADES = ["poor", "fair", "good"]
# Each holds a middle value, a missing one, the largest and the smallest.
COLUMNS = {
    "int64": pa.array([BIG - 2, None, BIG - 1, -BIG]),
    "uint64": pa.array([2 * BIG - 2, None, 2 * BIG - 1, 0], pa.uint64()),
    "sliced": pa.array([None, 2, None, 3, 1])[1:],
    "pandas integers": pd.array([2**53, None, 2**53 + 1, 0], "Int64"),
    "masked": np.ma.array([2, 9, 3, 1], mask=[0, 1, 0, 0]),
    "nan": np.array([0.0, np.nan, np.inf, -np.inf]),
    "objects": pd.Series([2, None, 3, 1], dtype=object),
    "decimals": [decimal.Decimal(10**30), None, decimal.Decimal(10**30 + 1), decimal.Decimal(-1)],
    "dates": [DAY, None, datetime.date.max, datetime.date.min],
    "datetime64": np.array([5, "NaT", 6, -1], "datetime64[ns]"),
    "zoned": pd.Series(pd.to_datetime([5, None, 6, -1], utc=True)).dt.tz_convert("Asia/Tokyo"),
    "durations": pl.Series([5, None, 6, -1], dtype=pl.Duration),
    "pandas categories": pd.Categorical(["fair", None, "good", "poor"], GRADES, ordered=True),
    "polars enum": pl.Series(["fair", None, "good", "poor"], dtype=pl.Enum(GRADES)),
    "nanoseconds": [pd.Timestamp(5), pd.NaT, pd.Timestamp(6), pd.Timestamp(4)],
    "nanosecond spans": [pd.Timedelta(5), None, pd.Timedelta(6), datetime.timedelta()],
    "periods": pd.PeriodIndex(["2024-02", None, "2024-03", "2023-12"], freq="M").array,
    "arrow periods": pa.array(pd.PeriodIndex(["2024", None, "2025", "2023"], freq="Y").array),
    "cut": pd.cut([10, np.nan, 200, 1], [0, 9, 100, 1000]),
    "intervals": pd.arrays.IntervalArray.from_tuples([(9, 10), None, (10, 11), (1, 2)]),
    "int128": pl.Series([2**100, None, 2**100 + 1, -1], dtype=pl.Int128),
    "unordered numbers": pd.Categorical([2, None, 3, 1], [3, 1, 2]),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_values_keep_their_order_and_missing_ones_come_last(name):
    frame = {"x": COLUMNS[name]}
    assert pskyline.levels(frame, "high(x)").tolist() == [2, 4, 1, 3]
    assert pskyline.levels(frame, "low(x)").tolist() == [2, 4, 3, 1]
    assert pskyline.levels(frame, "low(x)", missing="drop").tolist() == [2, 0, 3, 1]
    with pytest.raises(pskyline.InputError, match="position 1"):
        pskyline.levels(frame, "low(x)", missing="error")


def test_a_period_is_a_date_and_not_its_ordinal():
    frame = pd.DataFrame({"month": pd.period_range("2024-01", periods=4, freq="M"), "n": range(4)})
    assert pskyline.best_indices(frame, "low(month)", where="month >= 2024-03-01").tolist() == [2]


def test_other_ways_to_hold_a_table():
    by_label = pd.DataFrame(CARS, index=[9, 8, 7, 6, 5]).to_dict()
    assert pskyline.best(by_label, "low(price)")["make"] == {7: "kia"}
    lazy = pl.LazyFrame(CARS).with_columns(nothing=None)
    assert pskyline.best(lazy, "low(nothing) & low(price)").collect()["make"].to_list() == ["kia"]
    relation = duckdb.from_arrow(pa.table(CARS)).filter("price > 20")
    assert pskyline.best(relation, "low(price)")["price"].to_pylist() == [30]
    means = pd.DataFrame(CARS).groupby("make").agg({"price": ["min", "max"]}).reset_index()
    assert pskyline.best_indices(means, "high(price.min) * low(price.max)").tolist() == [0, 1, 2]
    assert pskyline.best_indices(means, low(("price", "max")), by="make").tolist() == [0, 1, 2]


def test_around_order_and_depth():
    assert pskyline.levels({"x": [15.5, 15.7, 15.6]}, around("x", 15.6)).tolist() == [2, 2, 1]
    assert pskyline.levels({"x": [4.0, np.nan, 6.0]}, order("x", [6, 4])).tolist() == [2, 3, 1]
    with pytest.warns(pskyline.DataWarning, match='"kia"'):
        assert pskyline.best_indices(CARS, order("make", "bmw", "ford")).tolist() == [1, 4]
    assert pskyline.best_indices(CARS, "low(price)", levels=2).tolist() == [0, 2]
    assert pskyline.best_indices(CARS, "high(year)", at_least=3).tolist() == [0, 1, 2, 3]
    assert len(pskyline.best(pd.DataFrame(CARS)[:0], "low(price)")) == 0


@pytest.mark.parametrize("wrap", [np.asarray, np.asfortranarray, pd.DataFrame])
def test_numeric_columns_are_not_copied_on_the_way_in(wrap):
    frame = wrap(np.random.default_rng(0).random((200_000, 2)))
    tracemalloc.start()
    pskyline.best_indices(frame, "low(0) * low(1)")
    assert tracemalloc.get_traced_memory()[1] < 200_000
    tracemalloc.stop()


@pytest.mark.parametrize(
    ("frame", "prefer", "cause"),
    [
        (CARS, "low(prize)", 'did you mean "price"'),
        (CARS, "low(make)", "no order of its own"),
        (pl.DataFrame({"x": ["b", "a"]}, {"x": pl.Categorical}), "low(x)", "no order"),
        ({"x": COLUMNS["pandas categories"]}, "around(x, 1)", "needs numbers"),
        (CARS, "low(price) * high(year) & low(make)", "parentheses"),
        ({"x": [1, "a"]}, "low(x)", "one type"),
        ({"x": [2**53 + 1, 0.5]}, "low(x)", "one type"),
        ({"x": [1], "y": [1, 2]}, "low(x)", "one length"),
        (pd.DataFrame([[1, 2]], columns=["x", "x"]), "low(x)", "both called"),
        (np.zeros(3), "low(0)", "2-D"),
        ({"x": {0: 1}, "y": {1: 1}}, "low(x)", "same keys"),
        (pl.Series([1]), "low(0)", "single column"),
    ],
)
def test_bad_input_names_its_cause(frame, prefer, cause):
    with pytest.raises(pskyline.InputError, match=cause):
        pskyline.best(frame, prefer)


def count_best(seed):
    return len(pskyline.best(np.random.default_rng(seed).random((50_000, 2)), "low(0) * low(1)"))


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_forked_child_can_go_on_working():
    expected = count_best(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_best, [1]).get(timeout=60) == expected


def test_a_lazy_frame_is_collected_only_in_the_columns_in_use():
    calls = []

    def costly(prices):
        calls.append(len(prices))
        return prices

    lazy = pl.LazyFrame(CARS).with_columns(costly=pl.col("price").map_batches(costly, pl.Float64))
    result = pskyline.best(lazy, "low(price) * high(year)")
    assert calls == []
    assert result.collect().equals(lazy.collect()[[2, 3]])


def test_a_lazy_frame_may_give_its_rows_in_another_order_each_time():
    prices = [None, float("nan"), 1.0, 1.0, 1.0, *map(float, range(2, 97))]
    lazy = pl.LazyFrame({"id": range(100), "price": prices}).sort(pl.col("id").shuffle())
    assert sorted(pskyline.best(lazy, "low(price)").collect()["id"]) == [2, 3, 4]
    assert pskyline.best(lazy, "low(price)", top=2).collect()["price"].to_list() == [1, 1]
    assert len(pskyline.best(lazy, "low(price)", levels="all").collect()) == 100


def test_a_time_of_day_keeps_its_offset():
    def at(hour, offset):
        return datetime.time(hour, tzinfo=datetime.timezone(datetime.timedelta(hours=offset)))

    assert pskyline.best_indices({"t": [at(9, 0), at(10, 3)]}, "low(t)").tolist() == [1]
    with pytest.raises(pskyline.InputError, match="offset"):
        pskyline.best({"t": [at(9, 0), datetime.time(10)]}, "low(t)")
