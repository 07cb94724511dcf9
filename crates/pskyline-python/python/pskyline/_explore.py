"""The page of `pskyline serve`, on a frame."""

import os
import sys
import webbrowser
from typing import Any, Generic, cast

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Names, Path, Paths, paths, spec_of, whole_number
from pskyline._errors import InputError
from pskyline._files import view_of
from pskyline._frames import Frame, Table
from pskyline._request import Attributes, attribute_list

# A page stays up until it is closed, even if nothing else refers to it, as in a notebook's output.
_OPEN: dict[str, _native.Page] = {}


class Exploration(Generic[Table]):
    """A page that is being served at `address`. Its properties follow what the page shows."""

    def __init__(self, frame: Frame, page: _native.Page) -> None:
        self.address = page.address()
        self._frame = frame
        _OPEN[self.address] = page
        self._result()

    @property
    def indices(self) -> NDArray[np.intp]:
        """The positions of the rows on the list."""
        return self._result()[0]

    @property
    def rows(self) -> Table:
        """The list, as the same kind of frame. With repeats, the first row of each alternative."""
        return cast(Table, self._frame.take(self.indices))

    @property
    def expression(self) -> str | None:
        """The preference, for `best`. None until some column counts."""
        return self._result()[1]

    def close(self) -> None:
        """Stops serving. The last result stays."""
        self._result()
        _OPEN.pop(self.address, None)

    def __enter__(self) -> "Exploration[Table]":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Exploration at {self.address}>"

    def _repr_html_(self) -> str:
        size = 'width="100%" height="820" style="border: 0"'
        return f'<iframe src="{self.address}" title="pskyline" {size}></iframe>'

    def _result(self) -> tuple[NDArray[np.intp], str | None]:
        if page := _OPEN.get(self.address):
            # The page may have read a file in another way.
            indices, expression, self._frame.opened = page.result()
            self._last = indices, expression
        return self._last


def explore(
    frame: Table | Paths,
    attrs: Attributes | None = None,
    *,
    port: int = 0,
    open: bool | None = None,
    per: Names = None,
    across: Names = None,
    others: Paths = (),
    save: Path | None = None,
    **reading: Any,
) -> Exploration[Table]:
    """Serves a page for choosing among the rows of `frame`, on this computer alone.

    A notebook shows the page inline. Elsewhere a browser opens, unless `open` is False. The page
    lasts until `close()` or the end of the program. Leave the frame unchanged meanwhile. `save`
    keeps the answers in a file and resumes from it.
    """
    view = view_of(frame, reading)
    if whole_number(port, "port") >= 1 << 16:
        raise InputError(f"there is no port {port}")
    spec = spec_of(per=per, across=across, attributes=attribute_list(attrs))
    file = None if save is None else os.fspath(save)
    page = _native.Page(view.whole(), spec, file, paths(others), port)
    exploration = Exploration[Table](view, page)
    if ("ipykernel" not in sys.modules) if open is None else open:
        webbrowser.open(exploration.address)
    return exploration
