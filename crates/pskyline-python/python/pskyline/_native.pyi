from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from pskyline._frames import Frame
from pskyline._learn import Request

class _Ranked(TypedDict):
    rows: NDArray[np.intp]
    levels: NDArray[np.uint32]
    notes: list[str]

class _Explanation(TypedDict):
    best: bool
    versus: int | None
    verdict: str | None
    better_in: list[str]
    worse_in: list[str]
    reasons: list[tuple[str, list[str]]]
    notes: list[str]

class _Confidence(TypedDict):
    edges: list[tuple[str, str, float]]
    rows: NDArray[np.float64]
    expected_f: float

class _Learned(TypedDict):
    expression: str
    rows: NDArray[np.intp]
    skyline_size: int
    dropped: tuple[list[int], list[int]]
    confidence: _Confidence | None
    notes: list[str]

def canonical(text: str) -> str: ...
def criterion(kind: str, column: str, values: list[str]) -> str: ...
def edges(text: str) -> list[tuple[str, str]]: ...
def svg(text: str) -> str: ...
def attribute_columns(names: list[str], attributes: str) -> list[int]: ...
def rank(
    frame: Frame, prefer: str, by: list[str], missing: str, levels: int | None, at_least: int | None
) -> _Ranked: ...
def why(
    frame: Frame, prefer: str, by: list[str], missing: str, row: int, versus: int | None
) -> _Explanation: ...
def learn(frame: Frame, request: Request) -> _Learned: ...
def summarize(frame: Frame, request: Request) -> bytes: ...
def merge_summaries(first: bytes, second: bytes) -> bytes: ...
def candidates(frame: Frame, request: Request, summary: bytes) -> list[str]: ...
