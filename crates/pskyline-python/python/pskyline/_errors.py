from collections.abc import Iterable
from typing import Any


class Error(Exception):
    """The base of all pskyline's exceptions."""


class InputError(Error, ValueError):
    """The frame, the preference or an argument cannot be used."""


class TimeLimitError(Error, TimeoutError):
    """Time ran out before the search ended. A preference may still fit."""


class ConflictError(Error):
    """No preference fits the marks.

    The rows in `like` and `dislike`, and the pairs in `better` and `tradeoff`, cannot hold
    together. If `is_minimal`, they can without any one of them.
    """

    def __init__(
        self,
        like: list[Any],
        dislike: list[Any],
        is_minimal: bool,
        better: Iterable[tuple[int, int]] = (),
        tradeoff: Iterable[tuple[int, int]] = (),
    ) -> None:
        super().__init__(like, dislike, is_minimal)
        self.better = list(better)
        self.tradeoff = list(tradeoff)
        self.like = like
        self.dislike = dislike
        self.is_minimal = is_minimal

    def __str__(self) -> str:
        if self.better or self.tradeoff:
            kinds = ("like", "dislike", "better", "tradeoff")
            marks = ", ".join(f"{kind}={rows}" for kind in kinds if (rows := getattr(self, kind)))
            cause = f'{marks} cannot all hold; method="robust" allows for weights and slips'
        elif not self.dislike:
            cause = f"another row beats the liked row {self.like[0]!r} whatever matters most"
        elif not self.like and len(self.dislike) == 1:
            cause = f"no liked row can beat the disliked row {self.dislike[0]!r}"
        else:
            cause = f"like={self.like} and dislike={self.dislike} cannot all hold"
        return f"no preference fits: {cause}"


class DataWarning(UserWarning):
    """Something in the data may not be what was meant, such as a value that `order` omits."""
