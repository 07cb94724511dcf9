"""Seeded walks through changes, saves and resumes: nothing is lost, and the exports hold."""

import csv
import json
import random
import resource
import shlex
import sqlite3
from collections import Counter

import pandas as pd
import pytest
from front_ends import Page, run, run_json

import pskyline

ROWS = 40
LIMITS = ["price <= 70", "brand = Alba", "size > 3", "price < 0"]
WAYS = {
    "price": ["low", "open"],
    "speed": ["high", "open"],
    "size": ["high", "open"],
    "brand": ["open"],
}


class Shop:
    """A table that is written anew each month."""

    def __init__(self, path, rng):
        def number(most):
            return None if rng.random() < 0.08 else rng.randint(1, most)

        self.path, self.rng, brands = path, rng, ["Alba", "Bora", "Cira", None]
        self.stock = [
            [f"lamp {row}", number(100), number(50), number(9), rng.choice(brands)]
            for row in range(ROWS)
        ]
        self.write(self.stock)

    def write(self, rows, unreadable=None):
        """In the notations that people use. The price of one row may be `unreadable`."""
        self.frame = pd.DataFrame(rows, columns=["name", *WAYS])
        with self.path.open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(self.frame.columns)
            for name, price, speed, size, brand in rows:
                price = "call us" if name == unreadable else price and f"${price}.00"
                writer.writerow([name, price, speed or "n/a", size and f"{size} GB", brand])

    def next_month(self):
        """In another order, and some rows have gone."""
        self.write(self.rng.sample(self.stock, ROWS - self.rng.choice([0, 8])))


class Visit(Page):
    """With what a person has said and not taken back. Rows go by name, since they move."""

    def __init__(self, shop, *words):
        super().__init__(shop.path.parent, "t.csv", "--save", "drive/a.json", *words)
        self.shop, self.past, self.future = shop, [], []
        self.said = {"like": [], "dislike": [], "answers": [], "limits": [], "by": []}

    def start(self):
        super().start()
        self.past, self.future = [], []

    def shown(self):
        return self.state["spec"], self.state["result"]

    def make(self, changes, said, age=0):
        """The refusal, if there is one."""
        before = self.shown()
        refusal = self.change(*changes, age=age)
        if refusal is None:
            self.past, self.future, self.said = [*self.past, self.said], [], said
        elif "Another program" in refusal:
            self.past, self.future = [], []
        else:
            assert self.shown() == before
        return refusal

    def step(self, way):
        assert self.send(way) is None
        source, target = (self.past, self.future)[:: 1 if way == "undo" else -1]
        if source:
            target.append(self.said)
            self.said = source.pop()

    def saved(self):
        return json.loads((self.folder / "drive" / "a.json").read_text())


def edited(visit, rng):
    """One thing that the page's controls can do, and what has been said after it."""
    spec, result, names = visit.state["spec"], visit.state["result"], visit.shop.frame["name"]
    said, width = json.loads(json.dumps(visit.said)), len(spec["wishes"])
    kinds = ["answer"] * 5 + ["mark", "mark", "back", "limit", "limit", "column"]
    match rng.choice([*kinds, "missing", "group", "method", "hand"] if width else ["column"]):
        case "answer":
            word = rng.choice(["first", "second", "neither", "neither", "skip", "none"])
            asked = [each["row"] for each in (result["question"] or {}).get("rows", [])]
            rows = asked[: rng.choice([2, 4])] or rng.sample(range(len(names)), 2)
            said["answers"].append([*names[rows], word])
            return [{"answer": [*rows, word]}], said
        case "mark":
            row = rng.choice([each["row"] for each in result["list"]] or [0])
            kind = rng.choice(["like", "like", "dislike"])
            for own in ("like", "dislike"):
                said[own] = [name for name in said[own] if name != names[row]]
            said[kind].append(names[row])
            return [{"unmark": row}, {kind: row}], said
        case "back" if said[kind := rng.choice(["like", "dislike", "answers"])]:
            said[kind].pop(at := rng.randrange(len(said[kind])))
            undoing = {"takeBack": at} if kind == "answers" else {"unmark": spec["said"][kind][at]}
            return [undoing], said
        case "limit":
            old, said["limits"] = said["limits"], rng.sample(LIMITS, rng.choice([0, 1, 1]))
            sides = {"old": old, "new": said["limits"]}.items()
            return [{"setting": {side: {"limit": own[0]} for side, own in sides if own}}], said
        case "group":
            side, said["by"] = ("old", []) if said["by"] else ("new", ["brand"])
            return [{"setting": {side: {"by": "brand"}}}], said
        case "missing":
            return [{"missing": "drop" if spec["missing"] == "worst" else "worst"}], said
        case "method":
            return [{"method": rng.choice(["robust", "robust", "likely", "maximal"])}], said
        case "hand":
            weights = [rng.choice([0, 0.3, 0.9]) for _ in range(width)]
            tiers = [[at] for at in rng.sample(range(width), width)]
            return [{"arrange": rng.choice([{"weights": weights}, {"tiers": tiers}])}], said
    terms = rng.sample(sorted(WAYS), rng.choice([0, 2, 2, 3, 3, 4]))
    ways = [
        WAYS[term][0] if spec["method"] != "robust" else rng.choice(WAYS[term]) for term in terms
    ]
    return [{"attributes": [{"term": t, "way": w} for t, w in zip(terms, ways, strict=True)]}], said


def check_file(visit):
    """The file has all that was said, and so has the page."""
    saved, names, spec = visit.saved(), visit.shop.frame["name"], visit.state["spec"]
    if "seen" in saved:
        rows = {key: [cells["name"] for cells in saved["seen"][key]] for key in ("like", "dislike")}
        pairs = [[cells["name"] for cells in pair] for pair in saved["seen"]["answers"]]
    else:
        rows = {key: [names[row - 1] for row in saved[key]] for key in ("like", "dislike")}
        pairs = [[names[own[side] - 1] for side in ("first", "second")] for own in saved["answers"]]
    answers = [[*pair, own["answer"]] for pair, own in zip(pairs, saved["answers"], strict=True)]
    for own in saved.get("choices", []):
        answers.insert(own["after"], [*(cells["name"] for cells in own["seen"]), own["answer"]])
    kept = saved.get("page", {"settings": {"where": []}, "by": []})
    settings = {"limits": kept["settings"]["where"], "by": kept["by"]}
    assert rows | {"answers": answers} | settings == visit.said

    def is_row(row, name):
        return names[row] == name if row < len(names) else name not in set(names)

    for key in ("like", "dislike", "answers"):
        for own, said in zip(spec["said"][key], visit.said[key], strict=True):
            assert all(map(is_row, own[:-1], said)) if key == "answers" else is_row(own, said)


def check_exports(visit):
    """Whether there are any."""
    result, spec, frame = visit.state["result"], visit.state["spec"], visit.shop.frame
    if not (result and result["list"]):
        return False
    rows, exports = visit.rows(), visit.get("exports")
    assert rows == sorted(each["row"] for each in result["list"])
    printed = run_json(visit.folder, *shlex.split(exports["command"]["sh"])[1:])
    assert [row - 1 for row in printed["rows"]] == rows, exports["command"]
    in_python = eval(exports["python"], {"pskyline": pskyline})
    assert in_python["name"].to_pylist() == frame["name"][rows].tolist(), exports["python"]

    used = frame
    if spec["missing"] == "drop":
        used = frame.dropna(subset=[wish["term"] for wish in spec["wishes"]])
    best = pskyline.best(used, result["expression"], where=spec["limits"], by=spec["by"])
    database = sqlite3.connect(":memory:")
    frame.to_sql("t", database, index=False)
    in_sql = pd.read_sql(exports["sql"]["sqlite"], database)
    database.close()
    assert sorted(in_sql["name"]) == sorted(best["name"]), result["expression"]
    return True


def walk(visit, action, rng):
    """Whether the action could be taken."""
    shop, drive, (changes, said) = visit.shop, visit.folder / "drive", edited(visit, rng)
    is_robust = visit.state["spec"]["method"] == "robust" and visit.state["result"]
    match action:
        case "edit":
            return visit.make(changes, said) is None
        case "undo" | "redo":
            visit.step(action)
        case "stale":
            assert "Another tab" in visit.make(changes, said, age=1)
        case "unplugged":
            drive.rename(visit.folder / "unplugged")
            assert visit.make(changes, said) is not None
            (visit.folder / "unplugged").rename(drive)
        case "full disk":
            before, unlimited = visit.saved(), resource.RLIM_INFINITY
            resource.prlimit(visit.server.pid, resource.RLIMIT_FSIZE, (50, unlimited))
            refusal = visit.make(changes, said)
            resource.prlimit(visit.server.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
            assert visit.saved() == before and not any(drive.glob(".*"))
            return "could not be saved" in (refusal or "")
        case "restart":
            before = visit.shown()
            visit.stop()
            visit.start()
            assert visit.shown() == before
        case "next month" if is_robust:
            visit.stop()
            shop.next_month()
            visit.start()
        case "upload" if visit.state["result"] and "seen" in visit.saved():
            assert visit.send("upload", b"width,depth\n1,2\n", "name=sofas.csv") is None
            shop.next_month()
            assert visit.send("upload", shop.path.read_bytes(), "name=t.csv") is None
            visit.stop()
            visit.start()
        case "unreadable cell" if is_robust:
            visit.stop()
            rows = [own for name in shop.frame["name"] for own in shop.stock if own[0] == name]
            shop.write(rows, unreadable=rows[3][0])
            visit.start()
            visit.stop()
            shop.write(rows)
            visit.start()
        case "second writer" if is_robust and visit.state["result"]["inScope"] > 1:
            names, said = shop.frame["name"], visit.said
            row = rng.choice(
                [at for at in names.index if names[at] not in said["like"] + said["dislike"]]
            )
            run(
                visit.folder,
                "ask",
                "t.csv",
                "--save",
                "drive/a.json",
                "--like",
                row + 1,
                typed="d\n",
            )
            visit.said = said | {"like": [*said["like"], names[row]]}
            assert "Another program" in visit.make(changes, said)
        case _:
            return False
    return True


@pytest.mark.filterwarnings("ignore::pskyline.DataWarning")
@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_lost_and_the_exports_give_the_rows(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng, seen = random.Random(seed), Counter()
    (tmp_path / "drive").mkdir()
    mishaps = [
        "stale",
        "unplugged",
        "full disk",
        "restart",
        "next month",
        "upload",
        "unreadable cell",
        "second writer",
    ]
    actions = ["edit"] * 40 + ["undo", "undo", "redo", *mishaps] * 4
    attributes = ["--attrs", "low(price), high(speed), high(size)"] * (seed % 2)
    with Visit(Shop(tmp_path / "t.csv", rng), *attributes) as visit:
        for action in rng.sample(actions, len(actions)):
            seen[action] += walk(visit, action, rng)
            check_file(visit)
            seen["exported"] += check_exports(visit)
            seen["answered"] += bool(visit.said["answers"])
    assert min(seen[own] for own in ("edit", "exported", "answered")) >= 10, seen
    assert min(seen.values()) >= 1, seen
