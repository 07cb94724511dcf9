"""What needs only NumPy and pyarrow. These tests also run on the oldest versions of both."""

import datetime
import signal
import uuid

import numpy as np
import pyarrow as pa
import pytest

import pskyline

DAY = datetime.date(2024, 1, 31)
NOON = datetime.datetime(2024, 1, 31, 12)
# Each holds a middle value, a missing one, the largest and the smallest.
COLUMNS = {
    "chunks": pa.chunked_array([[2, None], [3, 1]]),
    "runs": pa.RunEndEncodedArray.from_arrays([1, 2, 3, 4], [2.0, None, 3.0, 1.0]),
    "dates and times": [DAY, None, NOON, datetime.datetime(2024, 1, 30, 23)],
    "NumPy scalars": [np.datetime64(5, "ns"), None, np.datetime64(6, "ns"), np.datetime64(0, "D")],
    "minutes": np.array([5, "NaT", 6, -1], "datetime64[m]"),
    "months": np.array([5, "NaT", 6, -1], "datetime64[M]"),
    "hours long": np.array([5, "NaT", 6, -1], "timedelta64[h]"),
    "masked NaT": np.ma.array(np.array([5, "NaT", 6, 1], "datetime64[s]"), mask=False),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_values_keep_their_order_and_missing_ones_come_last(name):
    frame = {"x": COLUMNS[name]}
    assert pskyline.levels(frame, "high(x)").tolist() == [2, 4, 1, 3]
    assert pskyline.levels(frame, "low(x)").tolist() == [2, 4, 3, 1]
    assert len(pskyline.best(frame, "low(x)")["x"]) == 1


def test_tables_streams_and_string_views():
    table = pa.table({"name": pa.array(list("abc"), pa.string_view()), "price": [2, 1, 3]})
    assert pskyline.best(table, "low(price)").to_pylist() == [{"name": "b", "price": 1}]
    assert pskyline.best(table, "order(name, c, a, b)")["price"].to_pylist() == [3]
    assert pskyline.best(table.to_reader(), "high(price)")["price"].to_pylist() == [3]


def test_a_list_of_dicts():
    rows = [{"price": 2, "stars": 5}, {"price": 1}, {"price": 3, "stars": 4}]
    assert pskyline.best(rows, "low(price) * high(stars)") == rows[:2]


@pytest.mark.parametrize("keys", [[1, "1", 1.0, "1"], [uuid.UUID(int=n % 2) for n in range(4)]])
def test_groups_of_any_values(keys):
    frame = {"key": keys, "price": [4, 1, 3, 2]}
    assert pskyline.best_indices(frame, "low(price)", by="key").tolist() == [1, 2]


class Grade(pa.ExtensionType):
    def __init__(self):
        super().__init__(pa.int8(), "test.grade")

    def __arrow_ext_serialize__(self):
        return b""

    @classmethod
    def __arrow_ext_deserialize__(cls, storage, serialized):
        return cls()


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (Grade().wrap_array(pa.array([1, 2], pa.int8())), "test.grade has no order"),
        ([NOON, NOON.replace(tzinfo=datetime.timezone.utc)], "dates and times with a zone"),
        ({1, 2}, "columns of one length"),
    ],
)
def test_what_has_no_clear_order_is_refused(values, cause):
    with pytest.raises(pskyline.InputError, match=cause):
        pskyline.best({"x": values}, "low(x)")


def test_a_search_that_is_cut_short_gives_the_best_so_far():
    frame = {"a": [1, 2], "b": [2, 1]}
    with pytest.warns(pskyline.DataWarning, match="cut the search short"):
        learned = pskyline.learn(frame, "low(a), low(b)", like=0, tries=10**12, time_limit=1)
    assert learned.cut_short and learned.indices.tolist() == [0]


def test_ctrl_c_ends_a_search_that_would_never_end():
    table = np.random.default_rng(0).random((20_000, 40))
    attributes = [pskyline.low(column) for column in range(40)]
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            pskyline.learn(
                table, attributes, like=range(300), tries=10**12, time_limit=float("inf")
            )
    finally:
        signal.signal(signal.SIGALRM, previous)
