import datetime

import numpy as np
import pyarrow as pa
import pytest
from test_frames import CARS, KINDS

import pskyline
from pskyline import around, between, col, high, low, true


def test_operators_build_the_text():
    a, one = col("a"), col(1)
    built = {
        "high(a / b, within=5%)": high(a / col("b"), within="5%"),
        'low(2 * (a - "1") + 0.5, within=0.1)': low(np.float64(2) * (a - one) + 0.5, 0.1),
        "low(1)": low(one),
        "high(min(a))": high(a.min()),
        "around(abs(0 - a), 3, within=1)": around(abs(-a), 3, within=1),
        "between(round(log(a), 0.5), 1, 2)": between(a.log().round(0.5), 1, 2),
        "low(max(coalesce(a, 0), number(1, 2)))": low(a.coalesce(0).max(one.number(2))),
        'high(position(a, "x y", 2))': high(a.position(["x y", 2])),
        'true("body style" != "a)")': true("body style != a)"),
    }
    assert {text: str(each) for text, each in built.items()} == {text: text for text in built}
    for wrong in [lambda: a + "b", lambda: low(a, "1) * low(b"), lambda: low(a, 0), a.coalesce]:
        with pytest.raises(pskyline.InputError):
            wrong()


@pytest.mark.parametrize("kind", KINDS)
def test_terms_conditions_and_top_on_each_kind_of_frame(kind):
    def rows(prefer, **options):
        return pskyline.best_indices(KINDS[kind](CARS), prefer, **options).tolist()

    assert rows(low("price", within="50%") & high(col("price") / col("year"))) == [0]
    assert rows(true("make in (BMW, kia)") & high("year")) == [1]
    assert rows("low(price)", where=["price > 20", "year = 2008"]) == [3]
    assert rows("low(price)", top=3) == [0, 2, 3]
    assert rows("high(year)", distinct=True) == [1]


@pytest.mark.parametrize("unit", [pa.date32(), pa.date64(), pa.timestamp("s"), pa.timestamp("ns")])
def test_dates_count_in_days_whatever_they_are_stored_in(unit):
    days = pa.array([datetime.date(2024, 1, day) for day in (31, 24, 23)]).cast(unit)
    assert pskyline.levels({"d": days}, high("d", within=7)).tolist() == [1, 1, 2]
    assert pskyline.levels({"d": days}, "around(d - 19746, 0)").tolist() == [3, 1, 2]
    for bound, rows in [("2024-01-24", [1]), ("2024-01-24 00:00:00.5", [0])]:
        assert pskyline.best_indices({"d": days}, "low(d)", where=f"d >= {bound}").tolist() == rows


def test_single_precision_floats_are_the_decimals_that_spell_them():
    frame = {"x": np.array([0.95, 0.94, 0.93], "f4")}
    assert pskyline.levels(frame, high("x", within=0.01)).tolist() == [1, 1, 2]
    assert pskyline.levels(frame, "low(x)", where="x <= 0.94").tolist() == [0, 2, 1]


def test_why_and_learn():
    why = pskyline.why(CARS, low("price", within=20) & high(col("year") - 2000), 2)
    assert (why.versus, why.near_ties) == (3, ["price"])
    assert why.values == {"price": (20, 40), "high(year - 2000)": (7, 8)}
    learned = pskyline.learn(CARS, "low(price), high(year)", like=2, top=2)
    assert learned.indices.tolist() == [0, 2]
