import pickle

import numpy as np
import pandas as pd
import pytest
from test_frames import CARS, GRADES

import pskyline

FLATS = pd.DataFrame(
    np.random.default_rng(5).integers(1, 100, (150, 3)), columns=["rent", "floor area", "age"]
)
WORTH = (2 * FLATS["floor area"] - 3 * FLATS.rent).to_numpy()
ATTRIBUTES = [pskyline.low("rent"), "floor area", "age"]


def test_a_dialogue_finds_the_favourite_and_can_be_undone():
    dialogue = pskyline.ask(FLATS, ATTRIBUTES)
    opening = dialogue.question
    dialogue.answer("skip")
    assert dialogue.question != opening
    dialogue.undo()
    assert (dialogue.question, dialogue.answers) == (opening, [])
    while not dialogue.settled:
        a, b = dialogue.question
        dialogue.answer("first" if WORTH[a] > WORTH[b] else "second")
    result = dialogue.result()
    assert WORTH.argmax() in result.indices and len(result.rows) <= 5
    assert result.confidence.covers > 0.9 and "rent" in result.words
    assert set(pskyline.best_indices(FLATS, result.expression)) <= set(result.indices)
    assert len(dialogue.result(top=20).rows) == 20

    pairs = [(a, b) if said == "first" else (b, a) for a, b, said in dialogue.answers]
    again = pskyline.learn(FLATS, ATTRIBUTES, better=pairs, method="robust")
    assert (again.expression, again.settled) == (result.expression, True)


def test_learn_outvotes_a_slip_and_predicts_choices():
    pairs = np.random.default_rng(6).permutation(150).reshape(-1, 2).tolist()
    pairs = [(a, b) if WORTH[a] > WORTH[b] else (b, a) for a, b in pairs]
    slip = (int(WORTH.argmin()), int(WORTH.argmax()))
    result = pskyline.learn(FLATS, ATTRIBUTES, better=[slip, *pairs[:35]], method="robust")
    assert result.doubted == {"like": [], "dislike": [], "better": [slip], "tradeoff": []}
    assert np.mean([result.prefers(a, b) > 0.5 for a, b in pairs[35:]]) > 0.9
    assert result.prefers(0, 1) + result.prefers(1, 0) == pytest.approx(1, abs=1e-4)


def test_ordered_categories_and_dates_can_be_weighed():
    frame = FLATS.assign(
        grade=pd.Categorical.from_codes(FLATS.age % 3, GRADES, ordered=True),
        built=pd.to_datetime(FLATS["floor area"], unit="D"),
    )
    worth = (20 * (FLATS.age % 3) + FLATS["floor area"] - FLATS.rent).to_numpy()
    pairs = [(a, a + 1) if worth[a] > worth[a + 1] else (a + 1, a) for a in range(100)]
    result = pskyline.learn(frame, "low(rent), grade, built", better=pairs, method="robust")
    assert "position(grade, poor, fair, good)" in result.expression
    assert worth[pskyline.best_indices(frame, result.expression)[0]] >= np.sort(worth)[-2]


@pytest.mark.parametrize("kind", ["str", "category"])
def test_a_column_of_words_is_learned(kind):
    streets = pd.Series(["Elm", "Oak", None, "Ash", "Elm"] * 30, dtype=kind)
    frame = FLATS.assign(street=streets, rent=FLATS.rent + 500)
    worth = (40 * (streets == "Oak") - FLATS.rent).to_numpy()
    pairs = [(a, a + 1) if worth[a] > worth[a + 1] else (a + 1, a) for a in range(100)]
    result = pskyline.learn(frame, "low(rent), street", better=pairs, method="robust")
    assert "true(street = Oak)" in result.expression and "Oak is worth about" in result.words
    assert worth[pskyline.best_indices(frame, result.expression)[0]] == worth.max()


def test_comparisons_reach_the_other_methods_and_bad_input_is_named():
    attributes = "low(price), high(year)"
    assert pskyline.learn(CARS, attributes, better=[(3, 2)]).expression == "high(year) & low(price)"
    with pytest.raises(pskyline.ConflictError) as caught:
        pskyline.learn(CARS, attributes, better=[(3, 2)], tradeoff=[(2, 3)])
    assert (caught.value.better, caught.value.tradeoff) == ([(3, 2)], [(2, 3)])
    for wrong, cause in [([(1, 9)], "no position 9"), ([1, 2], "pairs"), ([(1, 1)], "itself")]:
        with pytest.raises(pskyline.InputError, match=cause):
            pskyline.learn(CARS, attributes, better=wrong, method="robust")
    with pytest.raises(pskyline.TimeLimitError):
        pskyline.ask(CARS, attributes, time_limit=0)
    with pytest.raises(pskyline.InputError, match="'first'"):
        pskyline.ask(CARS, attributes).answer("yes")


def test_learn_gives_a_dialogues_result_from_its_answers_under_any_condition():
    frame = pd.DataFrame({"a": np.arange(60) * 37 % 61, "b": np.arange(60) * 17 % 59})
    dialogue = pskyline.ask(frame, "high(a), b")
    for word in ["first", "neither", "second", "skip", "neither", "first"]:
        dialogue.answer(word)
    again = pskyline.learn(frame, "high(a), b", answers=dialogue.answers, method="robust")
    assert np.array_equal(again.confidence.rows, dialogue.result().confidence.rows)
    with pytest.warns(pskyline.DataWarning, match="outside your limits still counts"):
        few = pskyline.learn(
            frame, "high(a), b", answers=dialogue.answers, method="robust", where="a < 9"
        )
    assert (few.rows["a"] < 9).all()
    with pytest.raises(pskyline.InputError, match="triples"):
        pskyline.learn(frame, "high(a)", answers=[(0, 1)])
    with pytest.raises(pskyline.InputError, match="b has no direction"):
        pskyline.learn(frame, "high(a), b", like=[0])


def test_results_and_dialogues_can_be_pickled():
    dialogue = pskyline.ask(FLATS, ATTRIBUTES)
    for answer in ["first", "skip", "second", "neither"]:
        dialogue.answer(answer)
    result = dialogue.result()
    restored = pickle.loads(pickle.dumps(result))
    assert restored.rows.equals(result.rows) and restored.words == result.words
    assert restored.prefers(3, 7) == result.prefers(3, 7)

    resumed = pickle.loads(pickle.dumps(dialogue))
    for each in dialogue, resumed:
        each.answer("first")
    assert (resumed.answers, resumed.question) == (dialogue.answers, dialogue.question)


def test_a_statement_warns_of_a_word_that_no_row_has():
    flats = FLATS.assign(heating=["gas", "oil", "wood"] * 50)
    dialogue = pskyline.ask(flats, ATTRIBUTES[:2])
    with pytest.warns(pskyline.DataWarning, match='no row has "oli" in heating'):
        dialogue.state("heating in (gas, oli)")


def test_a_dialogue_takes_sets_and_statements_and_undoes_each_in_its_turn():
    dialogue = pskyline.ask(FLATS, ATTRIBUTES[:2], choices=4)
    shown = dialogue.choices
    assert len(shown) == 4 and dialogue.question == shown[:2]
    dialogue.answer("third")
    dialogue.answer("none")
    before = dialogue.choices
    dialogue.state("age <= 30")
    dialogue.state("low(age)")
    assert (FLATS.age[[*dialogue.choices, *dialogue.result().indices]] <= 30).all()
    assert (dialogue.statements, dialogue.answers[0]) == (
        ["age <= 30", "low(age)"],
        (*shown, "third"),
    )
    again = pskyline.learn(
        FLATS,
        [*ATTRIBUTES[:2], pskyline.low("age")],
        answers=dialogue.answers,
        where="age <= 30",
        method="robust",
    )
    assert again.indices.tolist() == dialogue.result().indices.tolist()

    with pytest.raises(pskyline.InputError, match="not applied"):
        dialogue.state("rent < 0")
    with pytest.raises(pskyline.InputError, match="no fifth row among 4"):
        dialogue.answer("fifth")
    dialogue.retract("age <= 30")
    assert dialogue.statements == ["low(age)"]
    dialogue.undo()
    assert (dialogue.choices, dialogue.statements, len(dialogue.answers)) == (before, [], 2)
