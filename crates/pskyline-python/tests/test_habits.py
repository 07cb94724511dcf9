"""Masks, conditions and dicts, as pandas and polars have them."""

import datetime
import operator

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pskyline
from pskyline import InputError, col

CARS = pd.DataFrame(
    {
        "make": ["ford", "bmw", 'kia "x"', "ford", "a or b", None],
        "price": [30, 45, 20, 40, 50, np.nan],
        "year": [2007, 2008, 2007, 2008, 2006, 2010],
        "new": [False, True, False, True, False, True],
        "sold": pd.to_datetime([f"2024-01-0{day}" for day in range(1, 7)]),
        "wait": pd.to_timedelta([1, 2, 3, 4, 5, 6], "min"),
    }
)
BOTH = "low(price) * high(year)"


def kept(where, frame=CARS):
    return np.flatnonzero(pskyline.levels(frame, BOTH, where=where)).tolist()


@pytest.mark.parametrize(
    ("condition", "mask"),
    [
        (col("price") <= 40, CARS.price <= 40),
        (np.float64(30) < col("price"), CARS.price > 30),
        (col("price") != 30, CARS.price.notna() & (CARS.price != 30)),
        (col("make") == 'kia "x"', CARS.make == 'kia "x"'),
        ((col("make") == "a or b") | (col("year") > 2008), CARS.index >= 4),
        (col("make").isin(["ford", "bmw"]), CARS.make.isin(["ford", "bmw"])),
        (col("make").contains("or"), CARS.index.isin([0, 3, 4])),
        (col("price").between(30, 45), CARS.price.between(30, 45)),
        (~col("make").isin(["ford"]), CARS.index.isin([1, 2, 4])),
        (
            ~((col("price") < 30) | (col("year") == 2008) & (col("price") > 40)),
            CARS.index.isin([0, 3, 4]),
        ),
        ((col("make") != "kia") & (col("new") == True), CARS.index.isin([1, 3])),  # noqa: E712
        (col("sold") >= datetime.date(2024, 1, 3), CARS.index >= 2),
        (col("sold") < pd.Timestamp("2024-01-03 12:00"), CARS.index <= 2),
        (col("wait") <= datetime.timedelta(minutes=2), CARS.index <= 1),
        (col("price") / 10 > col("year") - 2004, CARS.price / 10 > CARS.year - 2004),
        (
            ((col("price") < 45) & (col("year") == 2008)) | (col("price") < 25),
            ((CARS.price < 45) & (CARS.year == 2008)) | (CARS.price < 25),
        ),
    ],
)
def test_a_condition_and_a_mask_keep_the_rows_that_pandas_keeps(condition, mask):
    expected = np.flatnonzero(mask).tolist()
    assert expected and kept(condition) == kept(mask) == expected
    assert pskyline.best(CARS, BOTH, where=mask).equals(pskyline.best(CARS[mask], BOTH))


def test_masks_of_every_kind():
    values = [True, None, True, False, True, True]
    kinds = [list, pl.Series, pa.array, lambda own: pd.Series(own, dtype="boolean")]
    for kind in kinds:
        assert kept(kind(values)) == [0, 2, 4, 5]
    assert kept([CARS.price < 50, "year < 2008", col("price") > 20]) == [0]
    assert kept((CARS.price <= 30).sort_index(ascending=False)) == [0, 2]
    for frame in (pl.from_pandas(CARS), pl.from_pandas(CARS).lazy()):
        assert kept(pl.col("price") <= 30, frame) == [0, 2]
        best = pskyline.best(frame, BOTH, where=pl.col("price") > 20)
        assert best.lazy().collect()["price"].to_list() == [30, 40]


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        (np.array([True]), "1 entries for 6 rows"),
        (CARS.year, "boolean masks"),
        (True, "boolean masks"),
        (pd.Series([True] * 6, index=range(1, 7)), "another index"),
        (pl.col("price") < 3, "frame of polars"),
    ],
)
def test_what_is_no_mask_of_the_frame_is_refused(where, cause):
    with pytest.raises(InputError, match=cause):
        kept(where)


def test_conditions_cannot_be_joined_with_words():
    with pytest.raises(TypeError, match="with & or |"):
        _ = 20 < col("price") < 40
    for join in (operator.and_, operator.or_):
        for parts in ((CARS.new, col("price") > 3), (col("price") > 3, CARS.new)):
            with pytest.raises(InputError, match="with a mask"):
                join(*parts)
    term = col("make")
    with pytest.warns(UserWarning, match="with & or |"):
        assert term not in ["make", col("make")]
    assert term in {term} and term != None  # noqa: E711


def test_a_mask_holds_in_a_dialogue_and_together(tmp_path):
    talk = pskyline.ask(CARS, "low(price), high(year)", where=CARS.price > 20)
    assert 2 not in talk.choices and talk.shown.index.tolist() == list(talk.choices)
    talk.answer("first")
    talk.state(col("price") <= 35)
    assert talk.result().ids == [0]
    talk.undo()
    with pytest.warns(pskyline.DataWarning, match="does not record a mask"):
        talk.save(tmp_path / "ana.json")
    joint = pskyline.together(CARS, tmp_path / "ana.json", where=CARS.year == 2006)
    assert joint.ids == [joint.people[0].favourite] == [4]


def test_a_dict_is_a_preference():
    wish = {"price": "min", "year": "high", "make": ["bmw", "ford"]}
    text = "low(price) * high(year) * order(make, bmw, ford)"
    frame = CARS.iloc[[0, 1, 3]]
    assert pskyline.best(frame, wish).equals(pskyline.best(frame, text))
    assert pskyline.sql(wish, "t", where=col("price") < 3) == pskyline.sql(
        text, "t", where="price < 3"
    )
    assert pskyline.ask(CARS, {"price": "low", "year": None}).attrs == "low(price), year"
    for direction in (None, -1, "cheap"):
        with pytest.raises(InputError, match="direction"):
            pskyline.best(CARS, {"price": direction})


def test_ask_proposes_what_the_command_does():
    cars = {
        "id": [7, 8, 9],
        "make": ["ford", "bmw", "ford"],
        "price": [30, 45, 20],
        "year": [2007, 2008, 2007],
    }
    talk = pskyline.ask(cars)
    assert talk.attrs == "make, low(price), year"
    assert talk.left_out == {"id": "it names or numbers the rows"}
    talk.state("ignore make")
    assert talk.attrs == "low(price), year" and talk.choices
