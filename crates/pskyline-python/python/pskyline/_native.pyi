from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from pskyline._arguments import Scope
from pskyline._frames import Frame
from pskyline._request import Request

class _Summaries(TypedDict):
    columns: list[str]
    values: list[tuple[str, list[float | None]]]
    repeats: list[int]

class _Noise(TypedDict):
    chances: list[float]
    all: list[tuple[int, float]]
    measure_next: list[int]

class _Ranked(TypedDict):
    rows: NDArray[np.intp]
    levels: NDArray[np.uint32]
    noise: _Noise | None
    summaries: _Summaries | None
    notes: list[str]

class _Explanation(TypedDict):
    best: bool
    versus: int | None
    verdict: str | None
    better_in: list[str]
    worse_in: list[str]
    reasons: list[tuple[str, list[str]]]
    near_ties: list[str]
    values: list[tuple[str, list[float | None]]]
    chance: float | None
    odds: list[float] | None
    notes: list[str]

class _Confidence(TypedDict):
    edges: list[tuple[str, str, float]]
    rows: list[tuple[int, float]]
    expected_f: float
    covers: float | None
    ranks: float | None
    others: float | None

class _Robust(TypedDict):
    words: str
    doubted: dict[str, list[Any]]
    question: tuple[int, int] | None
    settled: bool
    belief: Belief

class _Found(TypedDict):
    expression: str
    rows: NDArray[np.intp]
    skyline_size: int
    cut_short: bool
    dropped: dict[str, list[Any]]
    confidence: _Confidence | None
    robust: _Robust | None
    summaries: _Summaries | None
    notes: list[str]

class _Joint(TypedDict):
    rows: list[int]
    summaries: _Summaries | None
    people: list[tuple[str, str, int, list[float]]]
    remarks: list[str]
    notes: list[str]

class Belief:
    def prefers(self, first: int, second: int) -> float: ...

class Memory:
    def __init__(self) -> None: ...

class Page:
    def __init__(
        self, frame: Frame, attributes: str | None, scope: Scope, others: list[str], port: int
    ) -> None: ...
    def address(self) -> str: ...
    def result(self) -> tuple[NDArray[np.intp], str | None]: ...

def command(arguments: list[str]) -> int: ...
def canonical(text: str) -> str: ...
def term(text: str) -> str: ...
def quoted(text: str) -> str: ...
def number(text: str) -> str: ...
def holds(condition: str) -> str: ...
def skyline(attributes: str) -> str: ...
def has_bands(prefer: str) -> bool: ...
def edges(text: str) -> list[tuple[str, str]]: ...
def svg(text: str) -> str: ...
def sql(prefer: str, table: list[str], scope: Scope, dialect: str) -> str: ...
def columns_read(names: list[str], prefer: str, scope: Scope) -> list[int]: ...
def rank(
    frame: Frame,
    prefer: str,
    scope: Scope,
    levels: int | None,
    at_least: int | None,
    top: int | None,
    min_chance: float | None,
) -> _Ranked: ...
def anchors(frame: Frame, prefer: str, scope: Scope) -> NDArray[np.intp]: ...
def why(frame: Frame, prefer: str, scope: Scope, row: int, versus: int | None) -> _Explanation: ...
def learn(frame: Frame, request: Request, memory: Memory) -> _Found: ...
def save(frame: Frame, request: Request, path: str) -> None: ...
def together(frame: Frame, paths: list[str], scope: Scope, top: int | None) -> _Joint: ...
def summarize(frame: Frame, request: Request) -> bytes: ...
def merge_summaries(first: bytes, second: bytes) -> bytes: ...
def candidates(frame: Frame, request: Request, summary: bytes) -> list[str]: ...
