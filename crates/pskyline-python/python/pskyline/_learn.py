from typing import Literal, overload

from pskyline import _native
from pskyline._arguments import (
    Conditions,
    Missing,
    Names,
    Paths,
    Scope,
    optional_count,
    paths,
    positions,
    warn,
)
from pskyline._frames import Frame
from pskyline._learned import Advice, Learned, Table, learned
from pskyline._request import (
    Answers,
    Attributes,
    Pairs,
    Request,
    Rows,
    answer_list,
    attribute_list,
    pairs,
)


@overload
def learn(
    frame: Table,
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
    where: Conditions = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    others: Paths = (),
) -> Advice[Table]: ...


@overload
def learn(
    frame: Table,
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
    where: Conditions = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
) -> Learned[Table]: ...


def learn(
    frame: Table,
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
    where: Conditions = None,
    missing: Missing = "worst",
    per: Names = None,
    across: Names = None,
    others: Paths = (),
) -> Learned[Table]:
    """Learns which of `attrs`, such as "low(price), high(year)", outrank which.

    Liked rows stay among the best, and each disliked row loses to a liked one. "maximal" gives the
    strictest preference of a few `tries`; "likely" gives the most likely one, with `confidence`.
    Raises `ConflictError` if no preference fits, unless `lenient` may drop marks, and
    `TimeLimitError` if nothing is found in `time_limit` seconds. `top` and `where` are as for
    `best`, and `per` and `across` as for `chances`.

    In each pair of `better` the first row beats the second, and in `tradeoff` neither does.
    `answers` has both in the order in which they were given, like those of a `Dialogue`.
    "robust" is for people who weigh columns or slip: it refuses no marks, takes bare names in
    `attrs`, and returns an `Advice`. It can start from the saved answers of `others`.
    """
    view = Frame(frame)
    request = Request(
        attributes=attribute_list(attrs),
        like=positions(like, "like", view.row_count),
        dislike=positions(dislike, "dislike", view.row_count),
        better=pairs(better, "better"),
        tradeoff=pairs(tradeoff, "tradeoff"),
        answers=answer_list(answers),
        method=method,
        tries=tries,
        seed=seed,
        time_limit=time_limit,
        lenient=lenient,
        scope=Scope.of(where=where, missing=missing, per=per, across=across),
        top=optional_count(top, "top"),
        others=paths(others),
    )
    found = _native.learn(view, request, _native.Memory())
    warn(found["notes"])
    return learned(view, request, found)
