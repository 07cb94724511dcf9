from __future__ import annotations

from pskyline import _native
from pskyline._arguments import Name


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


def low(column: Name) -> Preference:
    """Smaller is better."""
    return Preference(_native.criterion("low", str(column), []))


def high(column: Name) -> Preference:
    """Larger is better."""
    return Preference(_native.criterion("high", str(column), []))


def around(column: Name, target: float) -> Preference:
    """Nearer to `target` is better, and equal distances tie."""
    return Preference(_native.criterion("around", str(column), [str(target)]))


def order(column: Name, *values: object) -> Preference:
    """These values, best first, one by one or as one list. Others tie after them."""
    listed = values[0] if len(values) == 1 and isinstance(values[0], list | tuple) else values
    return Preference(_native.criterion("order", str(column), [str(value) for value in listed]))
