"""Paths in place of frames."""

import datetime
import json
import pickle
import re

import pandas as pd
import pytest

import pskyline

LAPTOPS = """Spring list

name;price;disk;since;grade
Alba;1.299,00;512 GB;2024-03-01;good
Bora;849,50;256 GB;2023-01-15;fair
Cira;ask us;1 TB;2025-06-30;best
Duna;999,00;2 TB;2022-11-02;good
"""
ATTRS = "low(price), high(disk), high(since)"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "laptops.csv").write_text(LAPTOPS)
    return tmp_path / "laptops.csv"


@pytest.fixture(autouse=True)
def quiet(recwarn):
    """Reading the file leaves notes, which one test looks at."""


def test_read_gives_the_values_that_are_compared(path, recwarn):
    table = pskyline.read(path, na="ask us")
    assert table.to_pydict() == {
        "name": ["Alba", "Bora", "Cira", "Duna"],
        "price": [1299, 849.5, None, 999],
        "disk": [512, 256, 1000, 2000],
        "since": [
            datetime.date(*own)
            for own in [(2024, 3, 1), (2023, 1, 15), (2025, 6, 30), (2022, 11, 2)]
        ],
        "grade": ["good", "fair", "best", "good"],
    }
    assert table.schema.field("disk").metadata == {b"unit": b"GB"}
    assert any("header" in str(own.message) for own in recwarn)


def test_a_refusal_names_the_keyword_that_mends_it(path):
    with pytest.raises(pskyline.InputError) as refusal:
        pskyline.best(path, "low(price)")
    remedy = re.search(r'na=("[^"]*")', str(refusal.value))
    assert "--" not in str(refusal.value)
    assert pskyline.best(path, "low(price)", na=json.loads(remedy[1]))["name"].to_pylist() == [
        "Bora"
    ]


def test_several_paths_are_one_table(tmp_path):
    for name, text in [("a.csv", "x\n3\n2\n"), ("b.csv", "x\n1\n")]:
        (tmp_path / name).write_text(text)
    assert pskyline.best_indices([tmp_path / "a.csv", tmp_path / "b.csv"], "low(x)").tolist() == [2]


def test_bad_arguments_are_named(path):
    with pytest.raises(pskyline.InputError, match="nowhere.csv"):
        pskyline.read(path.with_name("nowhere.csv"))
    with pytest.raises(TypeError, match="'shete'"):
        pskyline.best(path, "low(price)", shete=2)
    with pytest.raises(pskyline.InputError, match="decimal"):
        pskyline.read(path, decimal=";")
    with pytest.raises(pskyline.InputError, match="this is a frame"):
        pskyline.best(pd.DataFrame({"x": [1]}), "low(x)", sheet=2)


def test_a_dialogue_resumes_from_its_file_alone_and_from_a_pickle(path):
    saved = path.with_name("answers.json")
    dialogue = pskyline.ask(path, ATTRS, na="ask us", save=saved)
    dialogue.answer("first")
    dialogue.answer("second")
    for again in [pskyline.ask(path, save=saved), pickle.loads(pickle.dumps(dialogue))]:
        assert (again.answers, again.question) == (dialogue.answers, dialogue.question)
        assert again.result().rows.equals(dialogue.result().rows)


def test_two_dialogues_on_one_file_lose_no_answer(path):
    saved = path.with_name("answers.json")
    first, second = (pskyline.ask(path, ATTRS, na="ask us", save=saved) for _ in range(2))
    first.answer("first")
    second.answer("skip")
    first.answer("second")
    words = [word for _, _, word in pskyline.ask(path, save=saved).answers]
    assert sorted(words) == ["first", "second", "skip"]


def test_a_keyword_overrules_the_file_even_with_the_default(path):
    saved = path.with_name("answers.json")
    pskyline.ask(path, ATTRS, na="ask us", missing="drop", seed=5, save=saved).answer("first")
    pskyline.ask(path, missing="worst", seed=0, save=saved).save(saved)
    settings = json.loads(saved.read_text())["page"]["settings"]
    assert (settings["missing"], settings.get("seed", 0)) == ("worst", 0)
    with pytest.raises(pskyline.InputError, match="given twice"):
        pskyline.ask(path, save=saved, others=[saved])


def test_read_keeps_codes_and_warns_where_positions_shift(tmp_path):
    (tmp_path / "t.csv").write_text(
        "name,code,a,b\nTotal,,449,21\nx,007,113,5\ny,010,259,7\nz,020,77,9\n"
    )
    with pytest.warns(pskyline.DataWarning, match="positions|Total") as notes:
        assert pskyline.read(tmp_path / "t.csv")["code"].to_pylist() == ["007", "010", "020"]
    assert any("positions" in str(own.message) for own in notes)


def test_the_cleaned_table_resumes_the_answers_about_its_file(path):
    saved = path.with_name("answers.json")
    dialogue = pskyline.ask(path, ATTRS, na="ask us", save=saved)
    dialogue.answer("first")
    assert pskyline.ask(pskyline.read(path, na="ask us"), save=saved).answers == dialogue.answers


def test_a_dialogue_on_the_cleaned_table_leaves_the_saved_cells_as_they_were_seen(path):
    saved = path.with_name("answers.json")
    on_file = pskyline.ask(path, ATTRS, na="ask us", save=saved)
    on_file.answer("first")
    before = json.loads(saved.read_text())
    pskyline.ask(pskyline.read(path, na="ask us"), save=saved)
    after = json.loads(saved.read_text())
    assert (after["seen"], after["amounts"]) == (before["seen"], before["amounts"])
    on_file.undo()
    assert json.loads(saved.read_text())["answers"] == []


def test_saving_writes_the_dialogues_own_file_again_if_it_has_gone(path):
    saved = path.with_name("answers.json")
    dialogue = pskyline.ask(path, ATTRS, na="ask us", save=saved)
    dialogue.answer("first")
    saved.unlink()
    dialogue.save(saved)
    assert pskyline.ask(path, save=saved).answers == dialogue.answers
