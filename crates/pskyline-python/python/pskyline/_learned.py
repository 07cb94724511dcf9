from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pskyline import _native

Table = TypeVar("Table")


@dataclass(frozen=True, kw_only=True, eq=False)
class Confidence:
    """Probabilities under the model of the likely or the robust method.

    `edges[more, less]` is the chance that one column outranks another, `rows[position]` the chance
    that a row is among the best, and `expected_f` the expected F-measure of the learned list.
    The robust method adds `covers`, the chance that the list holds one of the best rows, and
    `ranks`, the chance that the person ranks the columns and does not weigh them.
    """

    edges: dict[tuple[str, str], float]
    rows: NDArray[np.float64]
    expected_f: float
    covers: float | None = None
    ranks: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Elicited(Generic[Table]):
    expression: str
    rows: Table = field(repr=False)

    @property
    def edges(self) -> list[tuple[str, str]]:
        """Every pair of a more important column and a less important one."""
        return _native.edges(self.expression)

    def _repr_svg_(self) -> str:
        return _native.svg(self.expression)


@dataclass(frozen=True, kw_only=True, eq=False)
class Learned(Elicited[Table]):
    """A preference, as `expression` and `edges`, and the best `rows` under it with their `indices`.

    `skyline_size` is the length of the Pareto front. `dropped_likes` and `dropped_dislikes` are the
    marks that `lenient` left out. `cut_short` says that time ran out before all tries were made.
    """

    indices: NDArray[np.intp]
    skyline_size: int
    confidence: Confidence | None = field(repr=False)
    dropped_likes: list[int]
    dropped_dislikes: list[int]
    cut_short: bool = False
