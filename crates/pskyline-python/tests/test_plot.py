"""The trade-off figure."""

import pickle
import sys

import matplotlib
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib import pyplot
from matplotlib.text import Text

import pskyline

matplotlib.use("agg")

CARS = pd.DataFrame(
    {
        "name": ["Alba", "Bora $1 $2", "Cira", "Duna", "Enzo"],
        "price": ["$30", "$45", "$20", "$40", "$50"],
        "year": [2007, 2008, 2007, 2008, 2006],
        "boot": ["300 kg", "500 kg", "200 kg", "400 kg", "100 kg"],
    }
)


@pytest.fixture(autouse=True)
def closing():
    yield
    pyplot.close("all")


def texts(ax):
    """Each that is drawn, which must be whole within the figure."""
    ax.figure.canvas.draw()
    drawn = [own for own in ax.figure.findobj(Text) if own.get_text() and own.get_visible()]
    drawn = [own for own in drawn if ax.axison or own in ax.texts or own in ax.get_legend().texts]
    for own in drawn:
        box, whole = own.get_window_extent(), ax.figure.bbox
        assert whole.contains(*box.min) and whole.contains(*box.max), own
    return [own.get_text().replace("\\$", "$") for own in drawn]


def dots(ax, marker):
    places = np.concatenate([own.get_xydata() for own in ax.lines if own.get_marker() == marker])
    return sorted(places[~np.isnan(places[:, 0])].round(6).tolist())


def test_a_scatter_has_real_values_names_and_units():
    ax = pskyline.plot(CARS, "low(price) * high(year)")
    assert {"Cira", "Duna", "price ($): lower is better", "best", "beaten"} <= set(texts(ax))
    assert "Alba" not in texts(ax)
    assert dots(ax, "o") == [[20, 2007], [30, 2007], [40, 2008], [45, 2008], [50, 2006]]


def test_more_attributes_stand_side_by_side_unless_one_is_chosen():
    wish = "low(price) * high(year) * high(boot)"
    assert {"Bora $1 $2", "boot (kg)", "price ($)"} <= set(texts(pskyline.plot(CARS, wish)))
    _, own = pyplot.subplots(layout="constrained")
    assert pskyline.plot(CARS, wish, y="boot", ax=own) is own
    assert dots(own, "o")[0] == [20, 200]
    with pytest.raises(pskyline.InputError, match="no axis 'mpg'"):
        pskyline.plot(CARS, wish, "mpg")


@pytest.mark.parametrize("method", ["maximal", "robust"])
def test_a_learned_list_tells_the_disliked_rows(method):
    frame = CARS.set_index("name")
    learned = pskyline.learn(
        frame, "low(price), high(year)", like="Duna", dislike="Cira", method=method
    )
    ax = learned.plot()
    assert {"Duna", "on your list", "liked", "disliked"} <= set(texts(ax))
    assert dots(ax, "x") == [[20, 2007]]

    again = pickle.loads(pickle.dumps(learned))
    if method == "robust":
        assert texts(again.plot()) == texts(ax)
    else:
        with pytest.raises(pskyline.InputError, match="pickled without its frame"):
            again.plot()


def test_chances_have_bars_and_a_changed_frame_is_refused():
    runs = {"model": ["a"] * 3 + ["b"] * 3, "score": [1.0, 2, 3, 7, 8, 9], "ms": [5, 6, 7, 5, 7, 9]}
    found = pskyline.chances(runs, "high(score) * low(ms)", per="model")
    assert "Bars are two standard errors each way." in texts(found.plot())
    found = pskyline.chances(runs, "high(score) * low(ms)", per="model")
    runs["ms"][:3] = [50, 60, 70]
    with pytest.raises(pskyline.InputError, match="frame has changed"):
        found.plot()


def test_without_matplotlib_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"pskyline\[plot\]"):
        pskyline.plot(CARS, "low(price) * high(year)")


def test_the_caption_says_why_a_listed_row_may_be_beaten():
    drawn = texts(pskyline.plot(CARS, "low(price) * high(year)", levels=2))
    assert "listed, of several levels" in drawn and "best" not in drawn
    caption = " ".join(texts(pskyline.plot(CARS, "high(boot) & low(price)", by="year"))).replace(
        "\n", " "
    )
    assert "within its group" in caption and "high(boot) & low(price)" in caption


def test_groups_limits_and_a_cut_list_are_told():
    drawn = texts(pskyline.plot(CARS, "low(price) * high(boot)", by="year", where="price < 50"))
    assert "2007: Cira" in drawn and "2008: Duna" in drawn
    caption = " ".join(drawn).replace("\n", " ")
    assert "its group of year." in caption and "Limits: price < 50." in caption
    drawn = texts(pskyline.plot(CARS, "low(price) * high(boot)", top=2))
    assert "picked from the best" in drawn and "best" not in drawn


def test_extreme_values_and_lazy_queries_are_drawn():
    frame = {"a": [1.0, sys.float_info.max, 2.0], "b": [1.0, 3.0, 2.0]}
    assert "∞" in texts(pskyline.plot(frame, "low(a) * high(b)"))
    query = (
        pl.LazyFrame({"a": range(300), "c": 0}).group_by("a").agg(b=pl.col("a").max(), c=pl.len())
    )
    assert "liked" in texts(pskyline.learn(query, "low(a), high(b)", like=[0]).plot())
