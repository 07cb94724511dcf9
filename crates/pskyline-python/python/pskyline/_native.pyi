from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from pskyline._arguments import Change, Spec

# Objects that are read by their attributes: a `_frames.Frame`, and a `_request.Search`.
_Frame = object
_Search = object

class _Summaries(TypedDict):
    columns: list[str]
    # Each one's text, values and standard errors.
    values: list[tuple[str, list[float | None], list[float | None]]]
    repeats: list[int]

class _Rows(TypedDict):
    rows: NDArray[np.intp]
    summaries: _Summaries | None

class _Learned(TypedDict):
    skyline_size: int
    cut_short: bool
    dropped: dict[str, list[Any]]
    edges: list[tuple[str, str, float]]
    expected_f: float | None
    covers: float | None
    ranks: float | None
    others: float | None
    words: str | None
    doubted: dict[str, list[Any]]
    choices: list[int] | None
    shown: _Rows
    stop: str | None
    hints: list[tuple[str, float]]
    near_miss: tuple[int, str] | None
    settled: bool
    belief: Belief | None

class _Decided(TypedDict):
    people: list[dict[str, Any]]
    remarks: list[str]
    clash: list[tuple[str, str]]
    breaks: list[list[tuple[str, str]]]
    unchecked: list[tuple[str, str]]

class _Found(_Rows):
    expression: str
    levels: NDArray[np.uint32]
    best: NDArray[np.bool_]
    chances: list[tuple[int, float]] | None
    measure_next: list[int]
    runs: tuple[NDArray[np.intp], NDArray[np.intp]] | None
    # Only if it was asked for.
    figure: Figure
    # Only from `learn`.
    learned: _Learned
    # Only from `together`.
    joint: _Decided
    notes: list[str]

class _Shape(TypedDict):
    names: list[str]
    row_count: int
    summaries: list[int]
    notes: list[str]

class Belief:
    def prefers(self, first: int, second: int) -> float: ...

class Figure:
    def names(self) -> list[str]: ...
    def most_telling(self) -> list[int]: ...
    def colours(self) -> tuple[list[str], str, str]: ...
    def layout(self, chosen: list[int] | None) -> dict[str, Any]: ...
    def draw(self, layout: dict[str, Any]) -> dict[str, Any]: ...

class Memory:
    def __init__(self) -> None: ...

class Opened:
    @staticmethod
    def files(paths: list[str], flags: dict[str, Any]) -> Opened: ...
    @staticmethod
    def frame(frame: _Frame) -> Opened: ...
    def flags(self) -> dict[str, Any]: ...
    def shape(self) -> _Shape: ...
    def column(self, column: int, rows: list[int]) -> tuple[str, str | None, Any]: ...

class Page:
    def __init__(
        self, opened: Opened, spec: Spec, save: str | None, others: list[str], port: int
    ) -> None: ...
    def address(self) -> str: ...
    def result(self) -> tuple[NDArray[np.intp], str | None, Opened]: ...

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
def sql(prefer: str, table: list[str], spec: Spec, dialect: str) -> str: ...
def columns_read(names: list[str], prefer: str, spec: Spec) -> list[int]: ...
def best(frame: _Frame, prefer: str, spec: Spec, extent: dict[str, Any], plots: bool) -> _Found: ...
def why(frame: _Frame, prefer: str, spec: Spec, row: int, versus: int | None) -> dict[str, Any]: ...
def learn(
    frame: _Frame, spec: Spec, changes: list[Change], search: _Search, memory: Memory
) -> tuple[_Found, Spec]: ...
def resume(
    opened: Opened,
    spec: Spec,
    given: tuple[bool, bool],
    path: str,
    others: list[str],
    memory: Memory,
) -> tuple[Opened, Spec, list[str]]: ...
def save(opened: Opened, spec: Spec, path: str) -> None: ...
def propose(
    frame: _Frame, opened: Opened, spec: Spec
) -> tuple[Spec, list[tuple[str, str]], list[tuple[str, str]]]: ...
def together(
    frame: _Frame, opened: Opened, spec: Spec, paths: list[str], top: int | None
) -> _Found: ...
def anchors(frame: _Frame, prefer: str, spec: Spec) -> NDArray[np.intp]: ...
def summarize(frame: _Frame, spec: Spec) -> bytes: ...
def merge_summaries(first: bytes, second: bytes) -> bytes: ...
def candidates(frame: _Frame, spec: Spec, search: _Search, summary: bytes) -> list[str]: ...
