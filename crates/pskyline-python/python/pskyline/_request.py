from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, cast

from pskyline._arguments import Scope, whole_number
from pskyline._errors import InputError
from pskyline._preference import Preference
from pskyline._term import col

Attributes = str | Preference | Iterable[Preference | str]
Rows = int | Iterable[int] | Iterable[bool]
Pairs = Iterable[tuple[int, int]]
Answer = Literal["first", "second", "neither", "skip"]
Answers = Iterable[tuple[int, int, Answer]]


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of a search, as `request.rs` takes them."""

    attributes: str
    like: list[int]
    dislike: list[int]
    better: list[tuple[int, int]] = field(default_factory=list)
    tradeoff: list[tuple[int, int]] = field(default_factory=list)
    answers: list[tuple[int, int, Answer]] = field(default_factory=list)
    tries: int = 1
    seed: int
    time_limit: float
    method: str = "maximal"
    lenient: bool = False
    scope: Scope = field(default_factory=Scope.of)
    top: int | None = None
    others: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        whole_number(self.tries, "tries", 1)
        whole_number(self.seed, "seed")
        if not self.time_limit >= 0:
            raise InputError(f"time_limit is a number of seconds, not {self.time_limit!r}")
        if not (
            self.like or self.better or self.tradeoff or self.answers or self.method == "robust"
        ):
            raise InputError("like at least one row")


def attribute_list(attrs: Attributes) -> str:
    if isinstance(attrs, str | Preference):
        return str(attrs)
    # In a list, a bare name needs no quotes.
    texts = map(str, attrs)
    return ", ".join(text if "(" in text or '"' in text else str(col(text)) for text in texts)


def pairs(given: Any, what: str) -> list[tuple[int, int]]:
    found = []
    for pair in given:
        if not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"{what} takes pairs of positions, such as [(3, 0)], not {pair!r}")
        first, second = (whole_number(row, f"a position in {what}") for row in pair)
        if first == second:
            raise InputError(f"the row at position {first} cannot be compared with itself")
        found.append((first, second))
    return found


def answer_list(given: Any) -> list[tuple[int, int, Answer]]:
    found = []
    for each in given:
        if not hasattr(each, "__len__") or len(each) != 3 or not isinstance(each[2], str):
            raise InputError(f"answers takes triples such as [(3, 0, 'first')], not {each!r}")
        found.append((*pairs([each[:2]], "answers")[0], cast(Answer, each[2])))
    return found
