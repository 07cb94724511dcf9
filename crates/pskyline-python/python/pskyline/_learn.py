from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from pskyline import _native
from pskyline._arguments import (
    Missing,
    Names,
    Paths,
    Where,
    optional_count,
    paths,
    warn,
    whole_number,
)
from pskyline._errors import InputError
from pskyline._frames import Table
from pskyline._learned import Advice, Learned, learned
from pskyline._request import (
    Answers,
    Attributes,
    Pairs,
    Rows,
    Search,
    answer_list,
    attribute_list,
    marks,
    pairs,
)
from pskyline._scope import scoped


@overload
def learn(
    frame: Table | Paths,
    attrs: Attributes,
    *,
    like: Rows = (),
    dislike: Rows = (),
    better: Pairs = (),
    tradeoff: Pairs = (),
    answers: Answers = (),
    method: Literal["robust"],
    tries: int = 3,
    seed: int = 0,
    time_limit: float = 30.0,
    lenient: bool = False,
    top: int | None = None,
    id: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    others: Paths = (),
    earlier: Iterable[Mapping[str, Any]] = (),
    **reading: Any,
) -> Advice[Table]: ...


@overload
def learn(
    frame: Table | Paths,
    attrs: Attributes,
    *,
    like: Rows = (),
    dislike: Rows = (),
    better: Pairs = (),
    tradeoff: Pairs = (),
    answers: Answers = (),
    method: Literal["maximal", "likely"] = "maximal",
    tries: int = 3,
    seed: int = 0,
    time_limit: float = 30.0,
    lenient: bool = False,
    top: int | None = None,
    id: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    **reading: Any,
) -> Learned[Table]: ...


def learn(
    frame: Table | Paths,
    attrs: Attributes,
    *,
    like: Rows = (),
    dislike: Rows = (),
    better: Pairs = (),
    tradeoff: Pairs = (),
    answers: Answers = (),
    method: Literal["maximal", "likely", "robust"] = "maximal",
    tries: int = 3,
    seed: int = 0,
    time_limit: float = 30.0,
    lenient: bool = False,
    top: int | None = None,
    id: Names = None,
    where: Where = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    others: Paths = (),
    earlier: Iterable[Mapping[str, Any]] = (),
    **reading: Any,
) -> Learned[Table]:
    """Learns which of `attrs`, such as "low(price), high(year)", outrank which.

    Liked rows stay among the best, and each disliked row loses to a liked one. "maximal" gives the
    strictest preference of a few `tries`; "likely" gives the most likely one, with `confidence`.
    Raises `ConflictError` if no preference fits, unless `lenient` may drop marks, and
    `TimeLimitError` if nothing is found in `time_limit` seconds. `top` and `where` are as for
    `best`, and `per` and `across` as for `chances`.

    Rows are positions, or labels of pandas' index that are no numbers. With `id`, a column or
    "index", they are its values, in the marks and in the result. Only `indices` stay positions.

    In each pair of `better` the first row beats the second, and in `tradeoff` neither does.
    `answers` has both in the order in which they were given, like those of a `Dialogue`: two to
    five positions, and then a word such as "third" or "none". Only "robust" takes more than a pair.
    "robust" is for people who weigh columns or slip: it refuses no marks, takes bare names in
    `attrs`, and returns an `Advice`. It can start from the saved answers of `others`. `earlier` has
    the marked rows that the table no longer holds, as the page exports them.
    """
    view, spec = scoped(frame, reading, id=id, where=where, missing=missing, per=per, across=across)
    ids = view.ids
    changes = marks(like, dislike, ids) + pairs(better, "better", "first", ids)
    changes += pairs(tradeoff, "tradeoff", "neither", ids) + answer_list(answers, ids)
    if method != "robust" and all("dislike" in change for change in changes):
        raise InputError("like at least one row")
    spec |= {
        "attributes": attribute_list(attrs),
        "method": method,
        "seed": whole_number(seed, "seed"),
    }
    spec["said"] = {"seen": dict(enumerate(earlier, view.row_count))}
    count, files = optional_count(top, "top"), paths(others)
    search = Search(time_limit=time_limit, tries=tries, lenient=lenient, top=count, others=files)
    with ids.in_conflicts():
        found, spec = _native.learn(view, spec, changes, search, _native.Memory())
    warn(view.notes() + found["notes"])
    return learned(view, spec, search, found)
