"""The command and its page, as the tests drive them."""

import csv
import io
import json
import os
import subprocess
import urllib.request
from pathlib import Path

COMMAND = os.environ.get("PSKYLINE", Path(__file__).parents[3] / "target" / "debug" / "pskyline")
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def run(folder, *words, typed=""):
    """What the command prints."""
    done = subprocess.run(
        [COMMAND, *map(str, words)], cwd=folder, input=typed, capture_output=True, text=True
    )
    assert done.returncode == 0, (words, done.stderr)
    return done.stdout


def run_json(folder, *words, typed=""):
    return json.loads(run(folder, *words, "--format", "json", typed=typed))


def flags(**keywords):
    """The command's spelling of Python's keywords."""
    words = []
    for keyword, values in keywords.items():
        for value in values if isinstance(values, list) else [values]:
            words += [f"--{keyword.replace('_', '-')}", *([] if value is True else [str(value)])]
    return words


class Page:
    """`pskyline serve`, and the routes that its page calls."""

    def __init__(self, folder, *words):
        self.folder, self.words = folder, words
        self.start()

    def start(self):
        words = [COMMAND, "serve", "--no-open", *self.words]
        # It ignores SIGXFSZ, as Python does, so that a limit on its files acts as a full disk.
        self.server = subprocess.Popen(
            words, cwd=self.folder, stdout=subprocess.PIPE, text=True, restore_signals=False
        )
        self.address = self.server.stdout.readline().strip()
        assert self.address, words
        self.state = json.loads(self.fetch("state"))

    def stop(self):
        self.server.kill()
        self.server.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def fetch(self, path, body=None, query="", age=0):
        """A tab of some `age` has missed so many changes."""
        version = self.state["status"]["version"] - age if path != "state" else 0
        with DIRECT.open(f"{self.address}api/{path}?version={version}&{query}", body) as response:
            return response.read().decode()

    def get(self, path, query=""):
        return json.loads(self.fetch(path, query=query))

    def send(self, path, body=b"", query="", age=0):
        """The refusal, if there is one."""
        reply = json.loads(self.fetch(path, body, query, age))
        self.state = reply.get("state", reply)
        return reply.get("refusal", {}).get("message")

    def change(self, *changes, age=0):
        return self.send("changes", json.dumps(changes).encode(), age=age)

    def rows(self):
        """Those of the list, from 0."""
        lines = csv.DictReader(io.StringIO(self.fetch("list.csv")))
        return [int(line["row"]) - 1 for line in lines]
