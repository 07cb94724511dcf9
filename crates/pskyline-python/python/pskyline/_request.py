"""The arguments of learning."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pskyline._arguments import Change, whole_number
from pskyline._errors import InputError
from pskyline._ids import Ids
from pskyline._preference import Directions, Preference, directed
from pskyline._term import col

Attributes = str | Preference | Iterable[Preference | str] | Directions
# A position, or what else the frame calls a row.
Row = Any
Rows = Row | Iterable[Row] | Iterable[bool]
Pairs = Iterable[tuple[Row, Row]]
Answer = Literal["first", "second", "third", "fourth", "fifth", "none", "neither", "skip"]
Response = (
    tuple[Row, Row, Answer]
    | tuple[Row, Row, Row, Answer]
    | tuple[Row, Row, Row, Row, Answer]
    | tuple[Row, Row, Row, Row, Row, Answer]
)
Answers = Iterable[Response]


@dataclass(frozen=True, kw_only=True)
class Search:
    """How hard to try, as `jobs.rs` takes it."""

    time_limit: float
    tries: int = 1
    lenient: bool = False
    top: int | None = None
    others: list[str] = field(default_factory=list)
    plots: bool = False

    def __post_init__(self) -> None:
        whole_number(self.tries, "tries", 1)
        if not self.time_limit >= 0:
            raise InputError(f"time_limit is a number of seconds, not {self.time_limit!r}")


def attribute_list(attrs: Attributes | None) -> str:
    if attrs is None or isinstance(attrs, str | Preference):
        return str(attrs) if attrs is not None else ""
    if isinstance(attrs, Mapping):
        return ", ".join(directed(*each) for each in attrs.items())
    # In a list, a bare name needs no quotes.
    texts = map(str, attrs)
    return ", ".join(text if "(" in text or '"' in text else str(col(text)) for text in texts)


def marks(like: Rows, dislike: Rows, ids: Ids) -> list[Change]:
    given = {"like": like, "dislike": dislike}.items()
    return [{kind: row} for kind, rows in given for row in ids.positions(rows, kind)]


def pairs(given: Any, what: str, answer: str, ids: Ids) -> list[Change]:
    found: list[Change] = []
    for pair in given:
        if not _is_list(pair) or len(pair) != 2:
            raise InputError(f"{what} takes pairs of positions, such as [(3, 0)], not {pair!r}")
        found.append(_answer(pair, what, answer, ids))
    return found


def answer_list(given: Any, ids: Ids) -> list[Change]:
    found = []
    for each in given:
        if not _is_list(each) or not 3 <= len(each) <= 6 or not isinstance(each[-1], str):
            raise InputError(
                "answers takes triples such as [(3, 0, 'first')], or up to five positions and a "
                f"word, not {each!r}"
            )
        found.append(_answer(each[:-1], "answers", each[-1], ids))
    return found


def _is_list(given: object) -> bool:
    return hasattr(given, "__len__") and not isinstance(given, str)


def _answer(given: Iterable[Any], what: str, word: str, ids: Ids) -> Change:
    rows = [ids.position(row, what) for row in given]
    for row in rows:
        if rows.count(row) > 1:
            raise InputError(f"the row at position {row} cannot be compared with itself")
    return {"answer": (*rows, word)}
