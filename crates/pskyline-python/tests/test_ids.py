"""Results and marks in the frame's own terms."""

import gc
import pickle
import weakref

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pskyline
from pskyline import InputError

CARS = {
    "vin": ["t1", "t2", "t3", "t4", "t5"],
    "sku": [4, 3, 0, 2, 1],
    "price": [30, 45, 20, 40, 50],
    "year": [2007, 2008, 2007, 2008, 2006],
}
ATTRS = "low(price), high(year)"
RUNS = {
    "model": ["a"] * 3 + ["b"] * 3 + ["c"] * 3,
    "score": [1.0, 2.0, 3.0, 5.0, 7.0, 9.0, 4.0, 4.5, 5.0],
}
KINDS = [dict, pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("id", ["vin", "sku", ["vin", "sku"]])
def test_ids_give_what_positions_give(kind, id):
    frame = kind(CARS)
    ids = CARS[id] if isinstance(id, str) else list(zip(CARS["vin"], CARS["sku"], strict=True))
    plain = pskyline.learn(frame, ATTRS, like=[3], better=[(3, 2)], method="robust")
    named = pskyline.learn(
        frame, ATTRS, like=[ids[3]], better=[(ids[3], ids[2])], method="robust", id=id
    )
    assert named.indices.tolist() == plain.indices.tolist() == plain.ids
    assert named.ids == [ids[at] for at in plain.indices]
    assert named.prefers(ids[3], ids[2]) == plain.prefers(3, 2)

    why = pskyline.why(frame, "low(price) * high(year)", ids[0], id=id)
    assert (why.row, why.versus) == (ids[0], ids[2])

    talk, by_position = pskyline.ask(frame, ATTRS, id=id), pskyline.ask(frame, ATTRS)
    assert talk.choices == tuple(ids[at] for at in by_position.choices)
    for each in (talk, by_position):
        each.answer("second")
    assert talk.answers == [(*(ids[at] for at in by_position.answers[0][:2]), "second")]
    again = pskyline.learn(frame, ATTRS, answers=talk.answers, method="robust", id=id)
    assert again.ids == talk.result().ids == pickle.loads(pickle.dumps(talk)).result().ids


def test_a_whole_number_is_a_position_unless_id_is_given():
    frame = pd.DataFrame(CARS).set_index("sku")
    assert pskyline.learn(frame, ATTRS, like=[2]).ids == [2]
    for id in ("index", "sku"):
        assert pskyline.learn(frame, ATTRS, like=[2], id=id).indices.tolist() == [3]
    assert pskyline.why(frame, "low(price)", 3).words.startswith("Position 3, sku 2 is not")
    assert pskyline.why(frame, "low(price)", 2, id="sku").words.startswith("Sku 2 is not")


def test_labels_that_are_no_numbers_need_no_id():
    frame = pd.DataFrame(CARS).set_index("vin")
    assert pskyline.learn(frame, ATTRS, like="t3").ids == ["t3"]
    why = pskyline.why(frame, "high(year) & low(price)", "t3")
    assert (why.row, why.versus) == (2, 3)
    assert why.words == (
        "t3 is not among the best.\nt4 beats it:\n  that row is better in year (2008 against 2007),"
        " which outranks its loss in price (40 against 20)"
    )


def test_a_file_and_a_frame_say_the_same(tmp_path):
    pd.DataFrame(CARS).to_csv(tmp_path / "cars.csv", index=False)
    words = [
        pskyline.why(own, "low(price)", "t1", id="vin").words
        for own in (tmp_path / "cars.csv", CARS)
    ]
    assert words[0] == words[1] and "t3 beats it" in words[0]
    assert pskyline.why(CARS, "low(price)", 0).words.startswith("Position 0 is not")


def test_an_id_that_fits_no_row_or_several_is_refused():
    with pytest.raises(InputError, match="no row has the vin 't9'"):
        pskyline.learn(CARS, ATTRS, like=["t9"], id="vin")
    with pytest.raises(InputError, match="positions 0, 2 all have the year 2007"):
        pskyline.learn(CARS, ATTRS, like=[2007], id="year")
    with pytest.raises(InputError, match="there is no 'name'"):
        pskyline.learn(CARS, ATTRS, like=["t1"], id="name")
    with pytest.raises(pskyline.ConflictError, match="'t5'") as conflict:
        pskyline.learn(CARS, ATTRS, like=["t5"], id="vin")
    assert conflict.value.like == ["t5"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_level_column_has_the_levels(kind):
    rows = pskyline.best(kind(CARS), "low(price) * high(year)", levels=2, level_column="level")
    table = pa.table(rows.collect() if kind is pl.LazyFrame else rows)
    assert table["vin"].to_pylist() == ["t1", "t2", "t3", "t4"]
    assert table["level"].to_pylist() == [2, 2, 1, 1]
    with pytest.raises(InputError, match="already"):
        pskyline.best(kind(CARS), "low(price)", level_column="year")


def test_alternatives_have_names_levels_and_errors():
    assert pskyline.levels(RUNS, "high(score)", per="model").tolist() == [3] * 3 + [1] * 3 + [2] * 3
    levels = pskyline.levels(RUNS, "high(score)", per="model", where="score < 6")
    assert levels.tolist() == [3, 3, 3, 1, 0, 0, 2, 2, 2]

    found = pskyline.chances(RUNS, "high(score)", per="model", errors=True, min_chance=0)
    assert found.ids == found.rows["model"] == ["a", "b", "c"]
    assert list(found.rows)[:4] == ["model", "mean(score)", "mean(score) error", "repeats"]
    why = pskyline.why(RUNS, "high(score)", "c", per="model")
    assert why.words.startswith("c is not among the best.\nb beats it")
    assert "By the true ones" in why.words

    talk = pskyline.ask(
        {**RUNS, "cost": [1] * 3 + [3] * 3 + [2] * 3},
        "high(score), low(cost)",
        per="model",
        id="model",
    )
    means = {"a": 2.0, "b": 7.0, "c": 4.5}
    assert talk.shown["mean(score)"] == [means[name] for name in talk.choices]


def test_standard_errors_are_those_that_the_command_prints(tmp_path, capfd):
    pd.DataFrame(RUNS).to_csv(path := tmp_path / "runs.csv", index=False)
    arguments = [
        "best",
        str(path),
        "--prefer",
        "high(score)",
        "--per",
        "model",
        "--format",
        "table",
    ]
    assert pskyline._native.command(["pskyline", *arguments]) == 0
    printed = float(capfd.readouterr().out.split("7 ± ")[1].split()[0])
    rows = pskyline.best(RUNS, "high(score)", per="model", errors=True)
    assert rows["mean(score) error"][rows["model"].index("b")] == pytest.approx(printed, rel=0.05)


def test_one_id_of_several_parts_is_not_taken_for_several_rows():
    frame = pd.DataFrame(CARS).set_index(["sku", "year"], drop=False)
    assert pskyline.learn(frame, ATTRS, like=(0, 2007), id="index").indices.tolist() == [2]
    with pytest.raises(InputError, match="a label or positions"):
        pskyline.learn(frame, ATTRS, like=(0, 2007))
    with pytest.raises(InputError, match="takes pairs"):
        pskyline.learn({**CARS, "vin": list("abcde")}, ATTRS, better=("ab", "cd"), id="vin")


def test_a_mask_with_another_index_is_aligned_or_warned_of():
    frame = pd.DataFrame(CARS)
    shuffled, mask = frame.iloc[[0, 1, 3, 2, 4]], frame.vin == "t3"
    assert pskyline.learn(shuffled, ATTRS, like=mask, id="vin").ids == ["t3"]
    with pytest.warns(pskyline.DataWarning, match="counts by position"):
        assert pskyline.learn(shuffled, ATTRS, like=mask).ids == [2]


def test_rows_that_share_a_label_are_told_apart():
    frame = pd.DataFrame({"price": [1, 2], "year": [1, 2]}, index=["x", "x"])
    words = pskyline.why(frame, "low(price)", 1).words
    assert words.startswith("x (position 1) is not among the best.\nx (position 0) beats it")
    with pytest.warns(pskyline.DataWarning, match="several rows have the label 'x'"):
        assert pskyline.ask(frame, ATTRS, id="index").choices == ("x", "x")


def test_a_call_does_not_keep_its_frame_alive():
    frame = pd.DataFrame(CARS)
    alive = weakref.ref(frame)
    gc.disable()
    try:
        pskyline.why(frame, "low(price)", "t1", id="vin")
        del frame
        assert alive() is None
    finally:
        gc.enable()
