"""The trade-off figure, painted with matplotlib. Its layout is in Rust, as for the command's."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pskyline import _native
from pskyline._arguments import Name
from pskyline._errors import InputError
from pskyline._frames import Frame

# The layout is in pixels, for a font of 12 of them.
PIXELS_PER_INCH, FONT_SIZE, LINE = 96, 9, 15
INK = "#222"
Look = dict[str, Any]


@dataclass(frozen=True)
class Replay:
    """Finds a result again, this time with its figure."""

    frame: Frame | None
    job: Callable[[Frame], "_native._Found"]
    rows: NDArray[np.intp]
    # Whether a pickle holds the frame.
    is_whole: bool = False

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "frame": self.frame if self.is_whole else None}


class Plotted:
    _replay: Replay | None

    def plot(self, x: Name | None = None, y: Name | None = None, *, ax: Any = None) -> Any:
        """Draws the list among the other rows, as `pskyline.plot` does, and returns the axes."""
        replay = self._replay
        if replay is None or replay.frame is None:
            raise InputError("this result was pickled without its frame; work it out again to plot")
        # A query that is run again may give its rows in another order.
        if replay.frame.lazy is None:
            replay.frame.whole()
        found = replay.job(replay.frame)
        if not np.array_equal(found["rows"], replay.rows):
            raise InputError("the frame has changed, or time cut the search short; try it again")
        return paint(found["figure"], x, y, ax)


def paint(figure: _native.Figure, x: Name | None, y: Name | None, ax: Any) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot needs matplotlib: pip install 'pskyline[plot]'") from error

    layout = figure.layout(_chosen(figure, x, y))
    if ax is not None:
        layout["width"], layout["height"] = ax.bbox.size * PIXELS_PER_INCH / ax.figure.dpi
    drawing, width = figure.draw(layout), layout["width"]
    entries = [f"{number}: {name}" for number, (name, _) in enumerate(drawing["key"], 1)]
    # A name stays on one line.
    parts = [";  ".join(own.replace(" ", "\xa0") for own in entries), " ".join(drawing["remarks"])]
    caption = [line for own in parts for line in textwrap.wrap(own, max(int(width / 8), 20))]
    if ax is None:
        ax = _framed(pyplot, drawing, len(caption))
    Painter(ax, drawing, figure.colours()).paint(caption)
    return ax


def _chosen(figure: _native.Figure, x: Name | None, y: Name | None) -> list[int] | None:
    """The axes of a scatter, if one of them is named."""
    if x is None and y is None:
        return None
    names = figure.names()
    if unknown := [own for own in (x, y) if own is not None and str(own) not in names]:
        raise InputError(f"there is no axis {unknown[0]!r} among {names}")
    first, second = figure.most_telling()
    other = second if names[first] in (str(x), str(y)) else first
    return [other if own is None else names.index(str(own)) for own in (x, y)]


def _framed(pyplot: Any, drawing: dict[str, Any], caption_lines: int) -> Any:
    """Axes on a new figure, whose margins hold all the text."""
    (left, top), (right, bottom) = drawing["area"]
    pad = 2 * LINE
    width, height = drawing["size"][0] + 2 * pad, drawing["size"][1] + (caption_lines + 5) * LINE
    figure = pyplot.figure(figsize=(width / PIXELS_PER_INCH, height / PIXELS_PER_INCH))
    box = (
        (left + pad) / width,
        1 - bottom / height,
        (right - left) / width,
        (bottom - top) / height,
    )
    return figure.add_axes(box)


class Painter:
    """A scatter's axes hold the real values, so that more can be drawn on them."""

    def __init__(self, ax: Any, drawing: dict[str, Any], colours: tuple[list[str], str, str]):
        self.ax, self.drawing = ax, drawing
        self.hues, self.front, self.beaten = colours
        self.is_scatter = bool(drawing["axes"])

    def paint(self, caption: list[str]) -> None:
        ax, drawing = self.ax, self.drawing
        if self.is_scatter:
            self._axes()
        else:
            ax.set(xlim=(0, 1), ylim=(0, 1))
            ax.set_axis_off()
            self._lines(drawing["rules"], color="#d3d9e0", linewidth=0.8)
        by_look: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
        for row in drawing["rows"]:
            by_look.setdefault(tuple(row["look"].values()), []).append(row)
        for rows in by_look.values():
            look, bars = rows[0]["look"], [bar for row in rows for bar in row["bars"]]
            self._lines(bars, color=self._colour(look), linewidth=0.8, alpha=0.7)
            self._lines([row["places"] for row in rows], **self._style(look))
        self._lines(drawing["leaders"], color="#777", linewidth=0.6)
        for text in drawing["texts"]:
            if text["role"] == "name" or not self.is_scatter:
                self._text(text)
        self._caption(caption)

    def _axes(self) -> None:
        ax = self.ax
        for side, axis in zip("xy", self.drawing["axes"], strict=True):
            ticks = [self._value(axis, at) for at, _ in axis["ticks"]]
            ax.set(**{f"{side}scale": "log" if axis["isLogarithmic"] else "linear"})
            own = getattr(ax, f"{side}axis")
            own.set_ticks(ticks, [_plain(label) for _, label in axis["ticks"]], fontsize=FONT_SIZE)
            own.set_ticks([], minor=True)
            ax.set(**{f"{side}lim": [self._value(axis, end) for end in axis["range"]]})
        across, up = (_plain(title) for title in self.drawing["titles"])
        ax.set_xlabel(across, fontsize=FONT_SIZE)
        ax.set_title(up, fontsize=FONT_SIZE, loc="left")
        ax.grid(color="#d3d9e0", linewidth=0.8)
        ax.set_axisbelow(True)
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0)

    @staticmethod
    def _value(axis: dict[str, Any], place: float) -> float:
        return float(10**place) if axis["isLogarithmic"] else place

    def _data(self, place: list[float] | None) -> list[float]:
        """From the layout's pixels to the coordinates of the axes."""
        if place is None:
            return [math.nan, math.nan]
        (left, top), (right, bottom) = self.drawing["area"]
        shares = [(place[0] - left) / (right - left), (bottom - place[1]) / (bottom - top)]
        if not self.is_scatter:
            return shares
        return [
            self._value(axis, axis["range"][0] + share * (axis["range"][1] - axis["range"][0]))
            for axis, share in zip(self.drawing["axes"], shares, strict=True)
        ]

    def _lines(self, lines: list[Any], **style: Any) -> None:
        if places := [self._data(place) for line in lines for place in (*line, None)]:
            self.ax.plot(*zip(*places, strict=True), clip_on=self.is_scatter, **style)

    def _colour(self, look: Look) -> str:
        return {"front": self.front, "beaten": self.beaten}.get(
            look["standing"], self.hues[look["hue"]]
        )

    def _style(self, look: Look) -> dict[str, Any]:
        rank, colour = ["beaten", "front", "list"].index(look["standing"]), self._colour(look)
        style: dict[str, Any] = {"color": colour}
        if self.is_scatter:
            style |= {"linestyle": "", "marker": "o", "markersize": [2.5, 5, 7.5][rank]}
            if rank == 1 or look["isDoubtful"]:
                style["markerfacecolor"] = "white"
        else:
            style |= {"linewidth": [0.7, 0.7, 1.5][rank], "alpha": [0.4, 0.35, 1][rank]}
            if look["isDoubtful"]:
                style["linestyle"] = "--"
        if look["isLiked"]:
            size = 8 if self.is_scatter else 5
            style |= {"marker": "o", "markersize": size, "markeredgecolor": INK, "alpha": 1}
            style["markeredgewidth"] = 1.6
        if look["isDisliked"]:
            style |= {
                "marker": "x",
                "markersize": 7,
                "markeredgewidth": 1.6,
                "color": INK,
                "alpha": 1,
            }
            style["linestyle"] = "" if self.is_scatter else ":"
        return style

    def _text(self, text: dict[str, Any]) -> None:
        from matplotlib.patheffects import withStroke

        self.ax.text(
            *self._data(text["at"]),
            _plain(text["text"]),
            fontsize=FONT_SIZE,
            color=self.hues[text["hue"]] if text["role"] == "name" else INK,
            ha={"start": "left", "middle": "center", "end": "right"}[text["anchor"]],
            va="center",
            path_effects=[withStroke(linewidth=2.2, foreground="white")],
        )

    def _caption(self, caption: list[str]) -> None:
        from matplotlib.lines import Line2D
        from matplotlib.transforms import offset_copy

        def below(pixels: float) -> Any:
            depth = self.drawing["size"][1] - self.drawing["area"][1][1] + pixels
            return offset_copy(self.ax.transAxes, self.ax.figure, y=-depth / PIXELS_PER_INCH)

        legend = self.drawing["legend"]
        samples = [Line2D([], [], **self._style(look)) for look, _ in legend]
        where = {"loc": "upper left", "bbox_to_anchor": (0, 0), "bbox_transform": below(0)}
        style = {"frameon": False, "fontsize": FONT_SIZE, "borderaxespad": 0, "columnspacing": 1}
        labels = [label for _, label in legend]
        fit = sum(7 * len(label) + 45 for label in labels) <= self.drawing["size"][0]
        columns = max(len(labels), 1) if fit else 2
        self.ax.legend(samples, labels, ncols=columns, **where, **style)
        start = LINE * (1 + 1.2 * math.ceil(len(labels) / columns))
        text = _plain("\n".join(caption))
        self.ax.text(0, 0, text, transform=below(start), fontsize=FONT_SIZE, va="top")


def _plain(text: str) -> str:
    """Between two dollar signs, matplotlib would see a formula."""
    return text.replace("$", r"\$")
