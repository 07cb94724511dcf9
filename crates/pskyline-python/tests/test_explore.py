import json
import time
import urllib.error
import urllib.request

import pandas as pd
import pytest

import pskyline

CARS = pd.DataFrame(
    {
        "name": list("abcde"),
        "price": [30, 45, 20, 40, 50],
        "year": [2007, 2008, 2007, 2008, 2006],
        "grade": pd.Categorical(list("xyxyx"), ["y", "x"], ordered=True),
    }
)
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def call(page, path, body=None):
    with DIRECT.open(f"{page.address}api/{path}", body and json.dumps(body).encode()) as response:
        return json.load(response)


def test_the_result_follows_the_page_and_its_python_gives_the_same():
    with pskyline.explore(CARS, "low(price), high(year), high(grade)", open=False) as page:
        assert page.rows["name"].tolist() == ["c", "d"]
        assert page.address in page._repr_html_()
        for changes in [
            [{"like": 2}, {"answer": [2, 3, "first"]}],
            [{"arrange": {"text": "high(year) & low(price)"}}],
        ]:
            version = call(page, "state")["status"]["version"]
            call(page, f"changes?version={version}", changes)
            code = call(page, f"exports?version={version + 1}")["python"]
            assert eval(code, {"pskyline": pskyline, "frame": CARS}).equals(page.rows)
        with pytest.raises(urllib.error.HTTPError, match="404|405"):
            call(page, "upload?name=x", {"a": 1})
    assert (page.expression, page.indices.tolist()) == ("high(year) & low(price)", [3])
    with pytest.raises(OSError):
        for _ in range(600):
            call(page, "state")
            time.sleep(0.1)


def test_nothing_counts_at_first():
    with pskyline.explore(CARS, open=False) as page:
        assert page.expression is None and page.rows.empty


def test_a_column_that_cannot_be_read_keeps_no_other_out():
    frame = CARS.assign(tags=[[1, "a"], "b", [], None, {"c": 2}])
    with pskyline.explore(frame, "low(price)", open=False) as page:
        assert 2 in page.indices
