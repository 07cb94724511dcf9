from __future__ import annotations

from collections.abc import Mapping, Sequence

from pskyline import _native
from pskyline._arguments import Name
from pskyline._conditions import Condition, texts_of
from pskyline._errors import InputError
from pskyline._term import Number, Term, listed, number_text, term_text


class Preference:
    """A preference, from its text or built with `*` (equally important) and `&` (more important).

    `str()` gives its canonical text.
    """

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = _native.canonical(text)

    @property
    def edges(self) -> list[tuple[str, str]]:
        """Every pair of a more important column and a less important one."""
        return _native.edges(self._text)

    def __mul__(self, other: Preference) -> Preference:
        return Preference(f"({self}) * ({other})")

    def __and__(self, other: Preference) -> Preference:
        return Preference(f"({self}) & ({other})")

    def __bool__(self) -> bool:
        raise TypeError("join preferences with & or *, not with `and` or `or`")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Preference) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Preference({self._text!r})"

    def _repr_svg_(self) -> str:
        return _native.svg(self._text)


Width = Number | str | None
# A standard error: a number, a term, or the name of a column.
Error = Number | str | Term | None


def low(column: Name | Term, within: Width = None, *, error: Error = None) -> Preference:
    """Smaller is better. Values tie in bands that are `within` wide, such as 50 or "10%"."""
    return Preference(f"low({term_text(column)}{_error(error)}{_width(within)})")


def high(column: Name | Term, within: Width = None, *, error: Error = None) -> Preference:
    """Larger is better. Values tie in bands that are `within` wide, such as 50 or "10%"."""
    return Preference(f"high({term_text(column)}{_error(error)}{_width(within)})")


def around(
    column: Name | Term, target: Number, within: Width = None, *, error: Error = None
) -> Preference:
    """Nearer to `target` is better. Equal distances tie, and so do those in one band."""
    return Preference(
        f"around({term_text(column)}, {number_text(target)}{_error(error)}{_width(within)})"
    )


def between(column: Name | Term, low: Number, high: Number) -> Preference:
    """Values from `low` to `high` tie as best. Outside that range, nearer is better."""
    return Preference(f"between({term_text(column)}, {number_text(low)}, {number_text(high)})")


def order(column: Name, *values: object) -> Preference:
    """These values, best first, one by one or as one list. Others tie after them."""
    return Preference(f"order({', '.join(filter(None, [term_text(column), listed(values)]))})")


def true(condition: str | Condition) -> Preference:
    """Rows that meet a condition, such as "panel in (OLED, IPS)", are better than the rest."""
    texts = texts_of(condition)
    if len(texts) > 1:
        raise InputError("true takes no condition joined with &; give each part a true of its own")
    return Preference(_native.holds(texts[0]))


# For each column: "low", "high", or its words, best first. None leaves that to be learned.
Directions = Mapping[Name, str | Sequence[object] | None]
Prefer = Preference | str | Directions


def directed(column: Name, direction: object) -> str:
    if direction is None:
        return term_text(column)
    if isinstance(direction, list | tuple):
        return str(order(column, direction))
    if not isinstance(direction, str) or direction not in ("low", "min", "high", "max"):
        raise InputError(
            f"the direction of {column!r} is 'low', 'high' or a list of words, not {direction!r}"
        )
    return f"{direction}({term_text(column)})"


def preference_text(prefer: Prefer) -> str:
    """The columns of a dict are equally important."""
    if not isinstance(prefer, Mapping):
        return str(prefer)
    if unknown := [column for column, direction in prefer.items() if direction is None]:
        raise InputError(f"{unknown[0]!r} has no direction; only ask and learn can find one out")
    return " * ".join(directed(*each) for each in prefer.items())


def _error(error: Error) -> str:
    if error is None:
        return ""
    return f", error={term_text(error) if isinstance(error, str | Term) else number_text(error)}"


def _width(within: Width) -> str:
    if within is None:
        return ""
    amount, percent, rest = str(within).partition("%")
    return f", within={number_text(amount.strip() + rest)}{percent}"
