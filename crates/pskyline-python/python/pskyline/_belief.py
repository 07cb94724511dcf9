"""What the robust method believed, in a form that can be pickled."""

import math
from dataclasses import replace
from typing import Any, cast

from pskyline import _native
from pskyline._frames import Frame
from pskyline._request import Request


class Belief:
    """A pickle holds the frame and the request. They give the same belief again on demand."""

    def __init__(self, frame: Frame, request: Request, known: _native.Belief) -> None:
        self._frame = frame
        self._request = request
        self._known: _native.Belief | None = known

    def prefers(self, first: int, second: int) -> float:
        if self._known is None:
            request = replace(self._request, time_limit=math.inf)
            found = _native.learn(self._frame, request, _native.Memory())
            self._known = cast("_native._Robust", found["robust"])["belief"]
        return self._known.prefers(first, second)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_known": None}
