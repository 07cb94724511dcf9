import numpy as np
import pyarrow as pa
import pytest
from pyspark import TaskContext
from pyspark.sql import functions as sql

import pskyline
import pskyline.spark

ATTRIBUTES = "low(a), high(b), low(c), high(d), order(grade, x, y, z)"
PREFER = "(low(a) & high(b)) * low(c) * high(d) * order(grade, x, y, z)"
ROWS = 3000


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(1)

    def column(values):
        return pa.array(values, mask=random.random(ROWS) < 0.05)

    half = pa.table(
        {
            "a": column(random.integers(0, 12, ROWS) + 2**60),
            "b": column(random.integers(0, 30, ROWS).astype(float)),
            "c": column(random.integers(0, 30, ROWS).astype("datetime64[D]")),
            "d": column(random.integers(0, 30, ROWS)),
            "grade": column(random.choice(list("xyz"), ROWS)),
            "shop": column(random.choice(list("pq"), ROWS)),
        }
    )
    return pa.concat_tables([half, half]).append_column("id", pa.array(range(2 * ROWS)))


@pytest.fixture(scope="module")
def df(spark, table):
    # Nine partitions hold rows, each row's twin is in another, and the rest are empty.
    return spark.createDataFrame(table).repartition(20, sql.col("id") % 9).cache()


def ids(frame):
    return sorted(row.id for row in frame.select("id").collect())


def test_the_session_is_what_was_asked_for_and_some_partitions_are_empty(request, spark, df):
    assert df.select(sql.spark_partition_id()).distinct().count() < 20
    if request.config.getoption("connect"):
        assert ".connect." in type(df).__module__
    else:
        assert len(spark.sparkContext.statusTracker().getExecutorInfos()) == 3  # With the driver.


def test_names_with_dots(spark):
    rows = [(0, 3, 1.0), (1, 1, 1.0), (2, 2, 2.0)]
    dotted = spark.createDataFrame(rows, ["id", "price.eur", "a `b`.c"])
    best = pskyline.spark.best(dotted, 'low(price.eur, within=0.5) * high("a `b`.c")')
    assert (ids(best), best.columns) == ([1, 2], dotted.columns)
    learned = pskyline.spark.learn(dotted, 'low(price.eur), high("a `b`.c")', id="id", like=[2])
    assert ids(learned.rows) == [2]


@pytest.mark.parametrize("by", [None, "shop"])
def test_best_equals_the_single_machine_answer(df, table, by):
    expected = pskyline.best_indices(table, PREFER, by=by).tolist()
    assert ids(pskyline.spark.best(df, PREFER, by=by)) == expected


def test_a_partition_longer_than_a_chunk(spark):
    rows = 600_000
    values = [(sql.hash("id", sql.lit(seed)) % 1000).alias(f"v{seed}") for seed in range(3)]
    long = spark.range(rows, numPartitions=1).select("id", *values)
    whole, prefer = long.toArrow(), "low(v0) * low(v1) * high(v2)"
    expected = pskyline.best_indices(whole, prefer).tolist()
    assert expected[0] < rows / 3 and expected[-1] > rows * 0.9
    assert ids(pskyline.spark.best(long, prefer)) == expected

    attributes, like = prefer.replace(" *", ","), expected[:2]
    learned = pskyline.spark.learn(long, attributes, id="id", like=like, tries=1)
    assert learned.expression == pskyline.learn(whole, attributes, like=like, tries=1).expression


def test_an_empty_frame(df):
    assert pskyline.spark.best(df.where("id < 0"), PREFER).count() == 0


def test_a_task_that_fails_once_changes_nothing(df, table, tmp_path):
    def fail_once(batches):
        for index, batch in enumerate(batches):
            yield batch
            marker = tmp_path / str(TaskContext.get().partitionId())
            if index == 1 and not marker.exists():
                marker.touch()
                raise RuntimeError("a planned failure")

    result = pskyline.spark.best(df.mapInArrow(fail_once, df.schema), PREFER)
    assert ids(result) == pskyline.best_indices(table, PREFER).tolist()
    assert list(tmp_path.iterdir())


@pytest.mark.parametrize("dislikes", [0, 2])
def test_learn_equals_the_single_machine_answer(df, table, dislikes):
    like = pskyline.best_indices(table, PREFER)[:4].tolist()
    skyline = pskyline.best_indices(table, ATTRIBUTES.replace("),", ") *"))
    loses = [row for row in skyline.tolist() if pskyline.why(table, PREFER, row).versus in like]
    dislike = loses[:dislikes]
    assert len(dislike) == dislikes

    expected = pskyline.learn(table, ATTRIBUTES, like=like, dislike=dislike)
    learned = pskyline.spark.learn(df, ATTRIBUTES, id="id", like=like, dislike=dislike)
    assert (learned.expression, learned.edges) == (expected.expression, expected.edges)
    assert ids(learned.rows) == expected.indices.tolist()


def test_conditions_conflicts_and_bad_input(df, table):
    levels = pskyline.levels(table, ATTRIBUTES.replace("),", ") *"))
    liked, beaten = int(levels.argmin()), int(levels.argmax())
    learned = pskyline.spark.learn(df, ATTRIBUTES, like=f"id = {liked}", tries=1)
    assert learned.expression == pskyline.learn(table, ATTRIBUTES, like=liked, tries=1).expression

    with pytest.raises(pskyline.ConflictError) as caught:
        pskyline.spark.learn(df, ATTRIBUTES, id="id", like=[liked, beaten])
    assert caught.value.like == [beaten]
    with pytest.raises(pskyline.InputError, match="0 rows have -1"):
        pskyline.spark.learn(df, ATTRIBUTES, id="id", like=[-1])
    with pytest.raises(pskyline.InputError, match="no column"):
        pskyline.spark.best(df, "low(price)")


@pytest.mark.parametrize(("by", "missing"), [(None, "worst"), ("shop", "drop")])
def test_bands_start_at_the_best_value_of_the_whole_table(df, table, by, missing):
    prefer = "high(b * d - a / 1e17, within=40%) & low(c, within=9) & (low(d) * true(grade = x))"
    options = {"by": by, "missing": missing, "where": "b < 29"}
    expected = pskyline.best_indices(table, prefer, **options).tolist()
    assert ids(pskyline.spark.best(df, prefer, **options)) == expected


def test_learn_with_bands_equals_the_single_machine_answer(df, table):
    attributes = "high(b * d, within=20%), low(b + d, within=7), low(c)"
    like = pskyline.best_indices(table, attributes.replace("),", ") *"))[:2].tolist()
    expected = pskyline.learn(table, attributes, like=like, tries=1)
    learned = pskyline.spark.learn(df, attributes, id="id", like=like, tries=1)
    assert learned.expression == expected.expression
    assert ids(learned.rows) == expected.indices.tolist()


def test_noise_is_refused_by_name(spark):
    frame = spark.createDataFrame([(1.0, 0.1)], "score double, se double")
    with pytest.raises(pskyline.InputError, match="Spark cannot take error=se"):
        pskyline.spark.best(frame, "high(score, error=se)")
