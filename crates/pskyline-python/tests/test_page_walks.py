"""Random actions on the command's page: no answer is lost, and the exports give its rows."""

import csv
import io
import json
import os
import random
import shlex
import sqlite3
import subprocess
import urllib.request
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

import pskyline

COMMAND = os.environ.get("PSKYLINE", Path(__file__).parents[3] / "target" / "debug" / "pskyline")
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
ROWS = 40
LIMITS = ["price <= 70", "brand = Alba", "size > 3", "price < 0"]
WAYS = {
    "price": ["low", "open"],
    "speed": ["high", "open"],
    "size": ["high", "open"],
    "brand": ["open"],
}


def table(rng):
    def number(most):
        return None if rng.random() < 0.08 else rng.randint(1, most)

    rows = [
        (
            f"lamp {row}",
            number(100),
            number(50),
            number(9),
            rng.choice(["Alba", "Bora", "Cira", None]),
        )
        for row in range(ROWS)
    ]
    return pd.DataFrame(rows, columns=["name", *WAYS])


class Page:
    """The server, and what a person who uses it has said and not taken back."""

    def __init__(self, folder, arguments):
        self.folder, self.arguments = folder, arguments
        self.start()
        self.said, self.past, self.future = said_in(self.state["choice"]), [], []

    def start(self):
        words = [COMMAND, "serve", "t.csv", "--no-open", "--save", "drive/a.json", *self.arguments]
        self.server = subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE, text=True)
        self.address = self.server.stdout.readline().strip()
        self.state = json.loads(self.fetch("state"))

    def stop(self):
        self.server.kill()
        self.server.communicate()

    def fetch(self, path, body=None):
        with DIRECT.open(f"{self.address}api/{path}", body) as response:
            return response.read().decode()

    def send(self, path, choice=None, age=0):
        """The refusal, if there is one. A tab of some `age` has missed so many changes."""
        version = self.state["status"]["version"] - age
        reply = json.loads(self.fetch(f"{path}?version={version}", json.dumps(choice).encode()))
        if "refusal" in reply:
            assert shown(reply["state"]) == shown(self.state)
            return reply["refusal"]["message"]
        self.state = reply
        if choice:
            self.past, self.future = [*self.past, self.said], []
            self.said = said_in(choice)
        else:
            source, target = (self.past, self.future)[:: 1 if path == "undo" else -1]
            if source:
                target.append(self.said)
                self.said = source.pop()
        return None


def said_in(choice):
    return {key: choice[key] for key in ("like", "dislike", "answers")}


def shown(state):
    return state["choice"], state["result"]


def edited(state, rng):
    """The choice after one thing that the page's controls can do."""
    choice, result = json.loads(json.dumps(state["choice"])), state["result"]
    question, width = result and result["question"], len(choice["wishes"])
    kinds = ["answer"] * 5 + ["mark", "mark", "back", "limit", "limit", "column", "column"]
    match rng.choice([*kinds, "missing", "group", "method", "hand"] if width else ["column"]):
        case "answer":
            word = rng.choice(["first", "second", "neither", "neither", "skip"])
            rows = (
                [row["row"] for row in question["rows"]] if question else rng.sample(range(ROWS), 2)
            )
            choice["answers"].append([*rows, word])
            choice["hand"] = None
        case "mark":
            row = rng.choice([each["row"] for each in (result or {}).get("list", [])] or [0])
            if row not in choice["like"] + choice["dislike"]:
                choice[rng.choice(["like", "like", "dislike"])].append(row)
            choice["hand"] = None
        case "back" if marks := choice[rng.choice(["like", "dislike", "answers"])]:
            marks.pop(rng.randrange(len(marks)))
        case "limit":
            choice["filters"] = rng.sample(LIMITS, rng.choice([0, 1, 1]))
        case "missing":
            choice["missing"] = "drop" if choice["missing"] == "worst" else "worst"
        case "group":
            choice["by"] = [] if choice["by"] else ["brand"]
        case "method":
            choice["method"] = rng.choice(["robust", "likely", "maximal"])
        case "hand" if width:
            weights = [rng.choice([0, 0.3, 0.9]) for _ in range(width)]
            tiers = [[at] for at in rng.sample(range(width), width)]
            choice["hand"] = rng.choice([{"weights": weights}, {"tiers": tiers}])
        case _:
            terms, is_strict = (
                rng.sample(sorted(WAYS), rng.choice([0, 2, 2, 3, 3, 4])),
                choice["method"] != "robust",
            )
            ways = {term: WAYS[term][0] if is_strict else rng.choice(WAYS[term]) for term in terms}
            choice["wishes"] = [
                {"term": term, "way": way, "values": [], "within": ""} for term, way in ways.items()
            ]
            choice["hand"] = None
    return choice


def check_file(page):
    saved = json.loads((page.folder / "drive" / "a.json").read_text())
    answers = [[each["first"] - 1, each["second"] - 1, each["answer"]] for each in saved["answers"]]
    marks = {key: [row - 1 for row in saved[key]] for key in ("like", "dislike")}
    assert marks | {"answers": answers} == page.said == said_in(page.state["choice"])


def check_exports(page, frame):
    """Whether there are any."""
    result = page.state["result"]
    if not (result and result["exports"]):
        assert not (result and result["list"])
        return False
    rows, exports = sorted(each["row"] for each in result["list"]), result["exports"]
    text = page.fetch(f"list.csv?version={page.state['status']['version']}")
    assert [int(line["row"]) - 1 for line in csv.DictReader(io.StringIO(text))] == rows

    words = [COMMAND, *shlex.split(exports["command"])[1:], "--format", "json"]
    printed = subprocess.run(words, cwd=page.folder, capture_output=True, text=True)
    assert printed.returncode == 0, printed.stderr
    assert [row - 1 for row in json.loads(printed.stdout)["rows"]] == rows, exports["command"]
    in_python = eval(exports["python"], {"pskyline": pskyline, "frame": frame})
    assert in_python.index.tolist() == rows, exports["python"]

    choice, used = page.state["choice"], frame
    if choice["missing"] == "drop":
        used = frame.dropna(subset=[wish["term"] for wish in choice["wishes"]])
    best = pskyline.best(used, result["expression"], where=choice["filters"], by=choice["by"])
    database = sqlite3.connect(":memory:")
    frame.to_sql("t", database, index=False)
    in_sql = pd.read_sql(exports["sql"]["sqlite"], database)
    database.close()
    assert sorted(in_sql["name"]) == sorted(best["name"]), result["expression"]
    return True


@pytest.mark.filterwarnings("ignore::pskyline.DataWarning")
@pytest.mark.parametrize("seed", range(6))
def test_no_answer_is_lost_and_the_exports_give_the_rows(seed, tmp_path):
    rng, drive, seen = random.Random(seed), tmp_path / "drive", Counter()
    frame = table(rng)
    frame.to_csv(tmp_path / "t.csv", index=False)
    drive.mkdir()
    attributes = ["--attrs", "low(price), high(speed), high(size)"]
    page = Page(tmp_path, [[], attributes, [*attributes, "--where", LIMITS[0]]][seed % 3])
    actions = ["edit"] * 40 + ["undo", "undo", "redo", "stale", "unplug", "restart"] * 4
    try:
        for action in rng.sample(actions, len(actions)):
            choice = edited(page.state, rng)
            if action == "stale":
                assert "Another tab" in page.send("choice", choice | {"answers": []}, age=1)
            elif action == "unplug":
                drive.rename(tmp_path / "unplugged")
                assert page.send("choice", choice) is not None
                (tmp_path / "unplugged").rename(drive)
            elif action == "restart":
                before = shown(page.state)
                page.stop()
                page.start()
                page.past, page.future = [], []
                assert shown(page.state) == before
            else:
                seen["taken"] += not (
                    page.send("choice", choice) if action == "edit" else page.send(action)
                )
            check_file(page)
            seen["exported"] += check_exports(page, frame)
            seen["answered"] += bool(page.said["answers"])
    finally:
        page.stop()
    assert min(seen.values()) >= 10, seen
