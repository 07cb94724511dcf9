"""One list of jobs runs through the command, the page's routes and Python, with equal results."""

import json
import random

import numpy as np
import pandas as pd
import pytest
from front_ends import Page, flags, run, run_json

import pskyline
from pskyline import high, low, order

pytestmark = pytest.mark.filterwarnings("ignore::pskyline.DataWarning")

LAMPS = "low(price), high(lumen), high(hours)"
RUNS = "high(accuracy), low(seconds), low(memory)"
NOISY = high("accuracy") * low("seconds")

# The table, the preference as Python builds it, and the scope.
QUERIES = [
    ("lamps", low("price") * high("lumen"), {}),
    ("lamps", high("lumen", within="20%") & (low("price") * high("hours")), {}),
    ("lamps", (high("hours") & low("price")) * high("lumen"), {"where": "price <= 60"}),
    ("lamps", order("brand", "Cira", "Alba") * low("price"), {"missing": "drop"}),
    ("lamps", high("lumen") * low("price"), {"by": "brand"}),
    ("runs", NOISY, {"per": "model"}),
    ("runs", low("seconds") * high("accuracy"), {"per": "model", "across": "seed"}),
    ("runs", NOISY, {"per": "model", "by": "family"}),
]

# The table, the attributes, the method, the scope, and how many questions are answered.
LESSONS = [
    *[("lamps", LAMPS, method, {}, 3) for method in ["robust", "likely", "maximal"]],
    *[("runs", RUNS, method, {"per": "model"}, 2) for method in ["robust", "likely", "maximal"]],
    ("lamps", LAMPS, "likely", {"where": "price <= 80", "missing": "drop"}, 4),
    ("lamps", "price, high(lumen), brand", "robust", {"where": "hours >= 3"}, 5),
    ("runs", RUNS, "robust", {"per": "model", "across": "seed"}, 3),
    ("lamps", LAMPS, "robust", {"others": ["yves.json", "zoe.json"]}, 0),
    ("lamps", LAMPS, "robust", {"others": ["yves.json"]}, 3),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two tables, and the answers of two people about each. Their names come after "you"."""
    folder, rng = tmp_path_factory.mktemp("parity"), random.Random(30)
    lamps = []
    for row in range(120):
        price, hours = rng.randint(10, 100), rng.choice([*range(1, 20), None])
        lumen = 8 * price - 15 * (hours or 0) + rng.randint(300, 500)
        lamps.append((f"lamp {row}", price, lumen, hours, rng.choice(["Alba", "Bora", "Cira"])))
    columns = ["name", "price", "lumen", "hours", "brand"]
    pd.DataFrame(lamps, columns=columns).to_csv(folder / "lamps.csv", index=False)
    runs = [
        (f"m{model}", "ab"[model % 2], seed, *(round(rng.gauss(own, 1), 2) for own in means))
        for model in range(14)
        for means in [(60 + model, 20 + model + rng.gauss(0, 2), rng.uniform(10, 20))]
        for seed in range(3)
    ]
    columns = ["model", "family", "seed", "accuracy", "seconds", "memory"]
    pd.DataFrame(runs, columns=columns).to_csv(folder / "runs.csv", index=False)
    for name, typed in [("yves", "1\n2\n1\n1\nd\n"), ("zoe", "2\n2\n1\nd\n")]:
        run(folder, "ask", "lamps.csv", *flags(attrs=LAMPS, save=f"{name}.json"), typed=typed)
        words = flags(attrs=RUNS, per="model", save=f"{name}-runs.json")
        run(folder, "ask", "runs.csv", *words, typed=typed)
    return folder


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


def tables(name):
    """The ways in which Python takes a table."""
    path = f"{name}.csv"
    return [path, pd.read_csv(path), pskyline.read(path)]


def from_0(rows):
    return [row - 1 for row in rows]


def chances_in(printed):
    entries = printed.get("confidence", {}).get("rows", [])
    return {entry["row"] - 1: entry["probability"] for entry in entries}


def nonzero(chances):
    return {int(row): chances[row] for row in np.flatnonzero(chances)}


def check_page(page, printed, csv):
    """The page shows what the command has `printed`, and offers its `csv`."""
    result, chances = page.state["result"], chances_in(printed)
    assert page.rows() == from_0(printed["rows"]) and page.fetch("list.csv") == csv
    assert [entry["share"] for entry in result["list"]] == [
        chances.get(entry["row"], 0) if chances else None for entry in result["list"]
    ]


def arranged(folder, name, prefer, scope):
    """A page on which the preference and the scope were put in by hand."""
    page = Page(folder, f"{name}.csv")
    changes = [
        {key: own}
        if key == "missing"
        else {"setting": {"new": {{"where": "limit"}.get(key, key): own}}}
        for key, own in scope.items()
    ]
    assert page.change(*changes, {"arrange": {"text": str(prefer)}}) is None
    return page


@pytest.mark.parametrize(("name", "prefer", "scope"), QUERIES, ids=str)
def test_best(folder, name, prefer, scope):
    words = ["best", f"{name}.csv", *flags(prefer=prefer, **scope)]
    printed = run_json(folder, *words)
    assert len(printed["rows"]) > 1
    with arranged(folder, name, prefer, scope) as page:
        check_page(page, printed, run(folder, *words))
    for table in tables(name):
        for own in [prefer, str(prefer)]:
            assert pskyline.best_indices(table, own, **scope).tolist() == from_0(printed["rows"])
            if "per" in scope:
                assert nonzero(pskyline.chances(table, own, **scope).chance) == chances_in(printed)


@pytest.mark.parametrize("extent", [{"top": 4}, {"levels": 2}, {"at_least": 9}, {"distinct": True}])
def test_best_to_any_depth(folder, extent):
    name, prefer, scope = QUERIES[4]
    printed = run_json(folder, "best", f"{name}.csv", *flags(prefer=prefer, **scope, **extent))
    for table in tables(name):
        found = pskyline.best_indices(table, prefer, **scope, **extent)
        assert found.tolist() == from_0(printed["rows"])


@pytest.mark.parametrize(("name", "prefer", "scope"), QUERIES, ids=str)
def test_why(folder, name, prefer, scope):
    with arranged(folder, name, prefer, scope) as page:
        in_scope = [line["row"] for line in page.get("rows", "count=200")["rows"]]
        listed, beaten = page.rows(), 0
        for row in [in_scope[0], *in_scope[-3:]]:
            words = flags(prefer=prefer, row=row + 1, **scope)
            printed = run_json(folder, "why", f"{name}.csv", *words)
            versus = printed["versus"] - 1 if "versus" in printed else None
            for table in tables(name):
                own = pskyline.why(table, prefer, row, **scope)
                assert (own.best, own.versus, own.better_in, own.worse_in, own.chance) == (
                    printed["best"],
                    versus,
                    printed.get("better_in", []),
                    printed.get("worse_in", []),
                    printed.get("confidence", {}).get("best"),
                )
            if row not in listed:
                front = page.state["spec"]["attributes"].replace("), ", ") * ")
                words = flags(prefer=front, row=row + 1, **scope)
                versus = (
                    run_json(folder, "why", f"{name}.csv", *words).get("versus", versus + 1) - 1
                )
                shown = page.get("why", f"row={row}")["pair"]["rows"]
                assert [each["row"] for each in shown] == [row, versus]
                beaten += 1
    assert beaten


PLACES = ["first", "second", "third", "fourth"]


def taught(page, table, answers):
    """Likes a row and answers as someone who ranks the columns. Gives those marks."""
    method = page.state["spec"]["method"]
    if not answers:
        return {}
    first = page.state["spec"]["wishes"][1]
    like, column = page.state["result"]["list"], first["term"]
    scores = (
        table[column] if "model" not in table else table.groupby("model")[column].transform("mean")
    )
    scores = scores * (-1 if first["way"] == "low" else 1)
    assert page.change({"method": "likely" if method == "maximal" else method}) is None
    marks = {"like": [max((entry["row"] for entry in like), key=scores.get)]} if like else {}
    assert page.change(*({"like": row} for row in marks.get("like", []))) is None
    for at in range(answers):
        if question := page.state["result"]["question"]:
            rows = [each["row"] for each in question["rows"]]
            word = PLACES[rows.index(max(rows, key=scores.get))]
            word = "none" if (at, method) == (1, "robust") else word
            assert page.change({"answer": [*rows, word]}) is None
    assert page.change({"method": method}) is None
    return marks | {"answers": [tuple(own) for own in page.state["spec"]["said"]["answers"]]}


def mark_flags(like=(), answers=()):
    words = flags(like=[row + 1 for row in like])
    for *rows, word in answers:
        if word != "none":
            rows.insert(0, rows.pop(PLACES.index(word)))
        words += ["--none-of" if word == "none" else "--best-of", *(row + 1 for row in rows)]
    return words


@pytest.mark.parametrize(("name", "attrs", "method", "scope", "answers"), LESSONS, ids=str)
def test_learn_and_ask(folder, tmp_path, name, attrs, method, scope, answers):
    path, saved = f"{name}.csv", tmp_path / "saved.json"
    with Page(folder, path, *flags(attrs=attrs, save=saved, **scope)) as page:
        assert page.change({"method": method}) is None
        marks = taught(page, pd.read_csv(path), answers)
        words = ["learn", path, *flags(attrs=attrs, method=method, **scope), *mark_flags(**marks)]
        printed = run_json(folder, *words, "--choices", 4)
        check_page(page, printed, run(folder, *words))
        result = page.state["result"]
    assert result["expression"] == printed["expression"]
    assert result["frontSize"] == printed["skyline_size"]

    found = [pskyline.learn(own, attrs, method=method, **scope, **marks) for own in tables(name)]
    # The file alone has all but the flags that hold for one run.
    again = {key: scope[key] for key in ("where", "others") if key in scope}
    if json.loads(saved.read_text())["version"] == 1:
        # It keeps no order of the attributes, on which the samples depend.
        again["attrs"] = attrs
    if method != "maximal":
        resumed = run_json(folder, "ask", path, *flags(save=saved, choices=4, **again), typed="d\n")
        assert resumed == printed
    if method == "robust":
        asked = [pskyline.ask(own, save=saved, choices=4, **again).result() for own in tables(name)]
        question = [each["row"] for each in result["question"]["rows"]]
        assert question == from_0(printed["next_choices"])
        assert {own.next_choices for own in asked} == {tuple(question)}
        assert len({own.next_question for own in found}) == 1
        found += asked
    for own in found:
        assert (own.indices.tolist(), own.expression, own.skyline_size) == (
            from_0(printed["rows"]),
            printed["expression"],
            printed["skyline_size"],
        )
        assert (nonzero(own.confidence.rows) if own.confidence else {}) == chances_in(printed)


@pytest.mark.parametrize(
    "last",
    [
        {"setting": {"new": {"by": "brand"}}},
        {"setting": {"new": {"limit": "price < 50"}}},
        {"state": "price <= 50"},
        {"state": "low(lumen)"},
        {"arrange": {"tiers": [[[[2], [0]], 1]]}},
        {"arrange": {"weights": [0.5, 0.2, 0.1]}},
    ],
    ids=str,
)
def test_what_was_done_on_the_page_holds_in_the_others(folder, tmp_path, last):
    saved = tmp_path / "saved.json"
    with Page(folder, "lamps.csv", *flags(attrs=LAMPS, save=saved)) as page:
        taught(page, pd.read_csv("lamps.csv"), 3)
        before = page.rows()
        assert page.change(last) is None
        printed = run_json(folder, "ask", "lamps.csv", "--save", saved, typed="d\n")
        assert page.rows() == from_0(printed["rows"]) != before
        assert page.state["result"]["expression"] == printed["expression"]
    for table in tables("lamps"):
        dialogue = pskyline.ask(table, save=saved)
        own, groups = dialogue.result(), 3 if "by" in str(last) else 1
        assert own.confidence.rows.any() and len(dialogue.result(top=5).indices) == 5 * groups
        assert ("arranged" in own.words) == ("arrange" in last)
        assert (own.indices.tolist(), own.expression) == (
            from_0(printed["rows"]),
            printed["expression"],
        )


@pytest.mark.parametrize(
    ("name", "attrs", "others", "scope"),
    [
        ("lamps", LAMPS, ["yves.json", "zoe.json"], {}),
        ("lamps", "low(price), high(hours)", ["zoe.json"], {"where": "lumen > 500"}),
        ("runs", RUNS, ["yves-runs.json"], {"per": "model"}),
    ],
    ids=str,
)
def test_together(folder, tmp_path, name, attrs, others, scope):
    path, files = f"{name}.csv", [tmp_path / "you.json", *others]
    with Page(folder, path, *flags(attrs=attrs, save=files[0], others=others, **scope)) as page:
        taught(page, pd.read_csv(path), 3)
        shown = page.state["result"]["together"]
    printed = run_json(folder, "together", path, *files, *flags(**scope))
    rows, favourites = ([each["row"] for each in shown[key]] for key in ("rows", "favourites"))
    assert (sorted(rows), rows[0]) == (from_0(printed["rows"]), printed["first"] - 1)
    assert favourites == [person["favourite"] - 1 for person in printed["people"]]
    assert shown["remarks"] == printed["remarks"]
    for table in tables(name):
        own = pskyline.together(table, files, **scope)
        assert (own.indices.tolist(), own.words) == (rows, "\n".join(printed["remarks"]))
        assert [(each.favourite, each.expression) for each in own.people] == [
            (each["favourite"] - 1, each["expression"]) for each in printed["people"]
        ]
