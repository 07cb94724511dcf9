import _thread
import pickle
import threading
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from test_frames import CARS, MAKE

import pskyline
from pskyline import high, low

ATTRIBUTES = [MAKE, low("price"), high("year")]


def test_the_five_cars():
    cars = pd.DataFrame(CARS)
    learned = pskyline.learn(cars, ATTRIBUTES, like=cars.make == "kia")
    assert pskyline.Preference(learned.expression) == low("price") & MAKE & high("year")
    assert sorted(learned.edges) == [("make", "year"), ("price", "make"), ("price", "year")]
    assert learned.rows.equals(cars.iloc[[2]])
    assert (learned.indices.tolist(), learned.skyline_size, learned.confidence) == ([2], 4, None)


def test_the_likely_method_has_confidence():
    learned = pskyline.learn(CARS, ATTRIBUTES, like=3, dislike=[2], method="likely")
    # Only year can make up for the price: were it make, the BMW would beat the liked car.
    assert learned.confidence.edges["year", "price"] == 1
    assert learned.confidence.edges["make", "price"] == 0
    assert learned.confidence.rows[[2, 3, 4]].tolist() == [0, 1, 0]


def test_a_conflict_is_carried_by_its_exception():
    with pytest.raises(pskyline.ConflictError, match="liked row 4") as caught:
        pskyline.learn(CARS, ATTRIBUTES, like=[2, 4])
    conflict = pickle.loads(pickle.dumps(caught.value))
    assert (conflict.like, conflict.dislike, conflict.is_minimal) == ([4], [], True)
    assert pskyline.learn(CARS, ATTRIBUTES, like=[2, 4], lenient=True).dropped_likes == [4]
    with pytest.raises(pskyline.TimeLimitError):
        pskyline.learn(CARS, ATTRIBUTES, like=[3], dislike=[2], time_limit=0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"like": [5]}, "no position 5"),
        ({"like": [-1]}, "whole number"),
        ({"like": [1.5]}, "whole number"),
        ({"like": [True]}, "mask"),
        ({"like": [], "dislike": [1]}, "at least one"),
        ({"like": [1], "dislike": [1]}, "position 1 is both"),
        ({"like": [1], "method": "best"}, "maximal"),
        ({"like": [1], "time_limit": -1}, "seconds"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(pskyline.InputError, match=cause):
        pskyline.learn(CARS, ATTRIBUTES, **arguments)


def test_ctrl_c_ends_a_search_while_other_threads_run():
    table = np.random.default_rng(0).random((200, 30))
    attributes = [low(column) for column in range(30)]
    # The timer can only fire if the GIL is free, and these tries would take days.
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        pskyline.learn(table, attributes, like=[0, 1], tries=10**12, time_limit=float("inf"))


def test_why():
    prefer = high("year") & low("price")
    beaten = pskyline.why(CARS, prefer, 2)
    assert (beaten.best, beaten.versus, beaten.verdict) == (False, 3, "loses")
    assert beaten.reasons == {"year": ["price"]}
    assert pskyline.why(CARS, prefer, 3).verdict is None
    assert pskyline.why(CARS, high("year") * low("price"), 2, versus=3).verdict == "trade-off"


def test_the_picture_keeps_names_as_text():
    name = '<script>"&'
    learned = pskyline.learn({name: [1, 2], "b": [2, 1]}, [low(name), low("b")], like=[0])
    texts = ElementTree.fromstring(learned._repr_svg_()).iter("{http://www.w3.org/2000/svg}text")
    assert sorted(text.text for text in texts) == [name, "b"]


def test_built_preferences():
    assert str(high("b") * low("a c") & low("d")) == '(low("a c") * high(b)) & low(d)'
    with pytest.raises(pskyline.InputError, match="twice"):
        low("a") * low("a")
    with pytest.raises(TypeError):
        _ = low("a") and high("b")
