"""The SQL on real databases, against `best`."""

import datetime
import random
import sqlite3

import duckdb
import pyarrow as pa
import pytest
from local_postgres import local_postgres

import pskyline
from pskyline import around, between, col, high, low, order, true

TABLE = "step1; 'x\" --"
NUMBERS = ['a "b"', "c1", "x`y'); --", "select"]
DATE, TEXT, GROUP = "größe.d", "whole", "v1\\ %s ?"
WORDS = ["o'brien", "a\\b", "${x}", "Good", " good", "4", "%", None]
# Words that read as something else in a column of another type.
AWKWARD = [
    "NA",
    "N/A",
    "N",
    "NO",
    "y",
    "nan",
    "en",
    "true",
    "1",
    "2024-01",
    "2024-01-01",
    "17.1.10",
]
AWKWARD += ["2010-01-17", "10:00", "10:00:00", "30k", "30000", "2024-99-99"]
# The connection's. Its clocks go back at 06:00 UTC on the day of the timestamps.
ZONE = "America/New_York"
AUTUMN = datetime.datetime(2024, 11, 3, 4, tzinfo=datetime.timezone.utc)
WIDE = [4.4996, 4.4999, 4.5, 7, 1e9, 1e9 + 0.0004, 1e9 + 1, 3.5, 1e-9, -2e12]
TYPES = {
    "int64": "BIGINT",
    "double": "DOUBLE PRECISION",
    "date32[day]": "DATE",
    "string": "TEXT",
    "bool": "BOOLEAN",
    "timestamp[us]": "TIMESTAMP",
    "timestamp[us, tz=UTC]": "TIMESTAMPTZ",
    "time64[us]": "TIME",
}

pytestmark = pytest.mark.filterwarnings("ignore::pskyline.DataWarning")


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def create(connection, table, convert=lambda value: value, mark="?"):
    columns = ", ".join(f"{quoted(each.name)} {TYPES[str(each.type)]}" for each in table.schema)
    connection.execute(f"DROP TABLE IF EXISTS {quoted(TABLE)}")
    connection.execute(f"CREATE TABLE {quoted(TABLE)} ({columns})")
    insert = f"INSERT INTO {quoted(TABLE)} VALUES ({', '.join([mark] * table.num_columns)})"
    connection.executemany(insert, [list(map(convert, row.values())) for row in table.to_pylist()])


def through(connection, **options):
    def run(query):
        cursor = connection.execute(query)
        return [each[0] for each in cursor.description], cursor.fetchall()

    return lambda table: create(connection, table, **options), run


@pytest.fixture(scope="module")
def sqlite():
    draw = random.Random(0)

    def convert(value):
        if getattr(value, "tzinfo", None):
            minutes, ending = draw.choice([(0, "Z"), (0, "+00"), (60, "+0100"), (-210, "-03:30")])
            return f"{value.replace(tzinfo=None) + datetime.timedelta(minutes=minutes)}{ending}"
        if value is None:
            return draw.choice([None, ""])
        return str(value) if isinstance(value, datetime.date | datetime.time) else value

    return through(sqlite3.connect(":memory:"), convert=convert)


@pytest.fixture(scope="module", name="duckdb")
def duck():
    connection = duckdb.connect()
    connection.execute(f"SET TimeZone = '{ZONE}'")

    def run(query):
        result = connection.sql(query).to_arrow_table()
        return result.column_names, [(each,) for each in result[0].to_pylist()]

    return through(connection)[0], run


@pytest.fixture(scope="module")
def postgres():
    with local_postgres("-c jit=off") as connection:
        connection.execute(f"SET TIME ZONE '{ZONE}'")
        yield through(connection.cursor(), mark="%s")


@pytest.fixture
def spark_sql(spark):
    def load(table):
        view = "`" + TABLE + "`"
        # Spark has durations, and no times of day.
        for at, field in enumerate(table.schema):
            if pa.types.is_time(field.type):
                clock = table[at].cast(pa.int64()).cast(pa.duration("us"))
                table = table.set_column(at, field.name, clock)
        frame = spark.createDataFrame(table)
        if "local" in table.column_names:
            frame = frame.withColumn("local", frame["local"].cast("timestamp_ntz"))
        frame.coalesce(1).createOrReplaceTempView(view)

    def run(query):
        result = spark.sql(query)
        return result.columns, result.collect()

    usual = spark.conf.get("spark.sql.session.timeZone")
    spark.conf.set("spark.sql.session.timeZone", ZONE)
    yield load, run
    spark.conf.set("spark.sql.session.timeZone", usual)


@pytest.fixture(params=["sqlite", "duckdb", "postgres", "spark"])
def engine(request):
    return request.param, *request.getfixturevalue(request.param.replace("spark", "spark_sql"))


def random_table(draw):
    rows = draw.randrange(1, 70)

    def column(kind, value, odd=(None,)):
        cells = [draw.choice(odd) if draw.random() < 0.1 else value() for _ in range(rows)]
        return pa.array(cells, kind)

    def twentieths():
        return draw.randrange(-6, 30) / 20

    start, infinity = datetime.date(2024, 1, 1), float("inf")
    columns = [
        column(pa.int64(), lambda: draw.randrange(-3, 9)),
        column(pa.float64(), twentieths),
        column(pa.float64(), twentieths, [None, float("nan"), infinity, -infinity]),
        column(pa.float64(), lambda: draw.random() * 3),
        column(pa.date32(), lambda: start + datetime.timedelta(draw.randrange(30))),
        column(pa.string(), lambda: draw.choice(WORDS)),
        column(pa.string(), lambda: draw.choice("pq")),
    ]
    words = draw.sample(AWKWARD, 8) + ["x"]

    def moment():
        steps = {"minutes": 30 * draw.randrange(8), "microseconds": draw.choice([0, 0, 1, 250_000])}
        return AUTUMN + datetime.timedelta(**steps)

    typed = {
        "word": column(pa.string(), lambda: draw.choice(words)),
        "flag": column(pa.bool_(), lambda: draw.random() < 0.5),
        "at": column(pa.timestamp("us", "UTC"), moment),
        "local": column(pa.timestamp("us"), lambda: moment().replace(tzinfo=None, day=9)),
        "clock": column(pa.time64("us"), lambda: moment().time()),
        "wide": column(pa.float64(), lambda: draw.choice(WIDE)),
    }
    names = ["id", *NUMBERS, DATE, TEXT, GROUP, *typed]
    return pa.table([pa.array(range(rows)), *columns, *typed.values()], names)


def random_term(draw, depth):
    if depth == 0:
        return col(draw.choice(NUMBERS))
    a, b = (random_term(draw, draw.randrange(depth)) for _ in range(2))
    step = draw.choice([0.1, 0.25, 2])
    forms = [a + b, a - b, a * b, a / b, 3 / a, abs(a), a.sqrt(), abs(a).log().round(step)]
    forms += [a.min(b), a.max(b, 0.5), a.coalesce(b), a.round(step), a.floor(step)]
    return draw.choice([*forms, col(DATE) - 19723 + a, col(TEXT).position("good", "4.0") * a])


def random_condition(draw):
    number, sign = col(draw.choice(NUMBERS)), draw.choice(["<", "<=", "=", "!=", ">=", ">"])
    forms = [f"{number} {sign} 1", f"{number} not in (0.5, 2, NA)", f"{number} != NA"]
    forms += [f"{random_term(draw, 1)} {sign} 0.3", f"{DATE} {sign} 2024-01-09"]
    forms += [f"{TEXT} in (GOOD, o'brien, a\\b, ${{x}}, 4.0)", f"{TEXT} != %", f"{TEXT} contains O"]
    forms += [f"{TEXT} not contains O", f"{TEXT} not contains g or {number} {sign} 1"]
    return draw.choice([draw.choice(forms), draw.choice(typed_conditions(draw))])


def typed_conditions(draw):
    sign, equality = draw.choice(["<", "<=", "=", "!=", ">=", ">"]), draw.choice(["=", "!="])
    return [
        f"word {equality} {draw.choice(AWKWARD)}",
        f"word {equality} {draw.choice(AWKWARD)}",
        f"flag {equality} {draw.choice(['N', 'yes', 'true', 'NA'])}",
        f"at {sign} {draw.choice(['2024-11-03T06:00Z', '2024-11-03T01:30:00.25-04:00'])}",
        f"local {sign} 2024-11-09 05:30:00.000001",
        f"clock {sign} 06:00",
        f"{DATE} {equality} 2024-01",
    ]


def typed_attributes(draw):
    return [
        order("word", *draw.sample(AWKWARD, 3)),
        order("flag", "false", "true"),
        between("wide", 4.5, 1e9),
        *(draw.choice([low, high])(name) for name in ["flag", "at", "local", "clock"]),
        # No edge is within 20 microseconds of a value, where floats of days cannot tell.
        low("at", 0.07),
        high("clock", 3600),
    ]


def random_attribute(draw):
    term = random_term(draw, draw.choice([0, 0, 1, 2]))
    within = draw.choice([None, None, 0.05, 0.3, 1, "25%"])
    forms = [low(term, within), high(term, within), around(term, 0.6, within)] * 2
    forms += [between(term, 0.1, 0.7), high(DATE, draw.choice([None, 7]))]
    forms += [order(TEXT, *WORDS[:4], "4.0"), true(random_condition(draw))]
    return draw.choice([*forms, *typed_attributes(draw)])


def random_preference(draw):
    parts = list(dict.fromkeys(random_attribute(draw) for _ in range(draw.randrange(1, 6))))
    while len(parts) > 1:
        draw.shuffle(parts)
        first, second = parts.pop(), parts.pop()
        parts.append(first & second if draw.random() < 0.35 else first * second)
    return parts[0]


def test_the_query_gives_the_rows_of_best(engine):
    dialect, load, run = engine
    answered, tables = 0, 5 if dialect == "spark" else 40
    for seed in range(tables):
        draw = random.Random(seed)
        table = random_table(draw)
        load(table)
        for _ in range(8):
            prefer = random_preference(draw)
            options = {
                "by": draw.choice([None, None, GROUP, [GROUP, NUMBERS[0]]]),
                "where": [random_condition(draw) for _ in range(draw.choice([0, 0, 1, 2]))],
                "missing": draw.choice(["worst", "worst", "drop"]),
            }
            try:
                expected = pskyline.best_indices(table, prefer, **options).tolist()
            except pskyline.InputError as error:
                assert "no width" in str(error)
                continue
            names, rows = run(pskyline.sql(prefer, TABLE, dialect=dialect, **options))
            assert names == table.column_names
            assert sorted(row[0] for row in rows) == expected, (seed, prefer, options)
            answered += 1
    assert answered > 6 * tables


def test_each_typed_form_by_itself(engine):
    dialect, load, run = engine
    for seed in range(1 if dialect == "spark" else 30):
        draw = random.Random(seed)
        table = pa.concat_tables(random_table(draw) for _ in range(1 + seed % 2))
        table = table.set_column(0, "id", pa.array(range(len(table))))
        load(table)
        for prefer in [*typed_attributes(draw), *map(true, typed_conditions(draw))]:
            _, rows = run(pskyline.sql(prefer, TABLE, dialect=dialect))
            expected = pskyline.best_indices(table, prefer).tolist()
            assert sorted(row[0] for row in rows) == expected, (seed, prefer)


def test_more_best_rows_than_are_tried_first(engine):
    dialect, load, run = engine
    draw = random.Random(1)
    a, b = ([draw.randrange(60) for _ in range(2500)] for _ in range(2))
    c = [(draw.randrange(3) - x - y) * 1e9 for x, y in zip(a, b, strict=True)]
    table = pa.table({"id": range(2500), "a": a, "b": b, "c": c, "g": [x % 2 for x in a]})
    load(table)
    for by in [None, "g"]:
        expected = pskyline.best_indices(table, "low(a) * low(b) * low(c)", by=by).tolist()
        _, rows = run(pskyline.sql("low(a) * low(b) * low(c)", TABLE, by=by, dialect=dialect))
        assert 1024 < len(expected) < 2400 and sorted(row[0] for row in rows) == expected


def test_a_float_beside_an_edge_is_not_on_it(engine):
    dialect, load, run = engine
    table = pa.table({"id": range(5), "x": [0.0, 0.3, 0.1 + 0.2, 0.6, 0.1 * 6]})
    load(table)
    for attribute, expected in [
        ("low(x, within=0.3)", [1]),
        ("around(x, 0.3, within=0.3)", [3]),
        ("true(x = 0.3)", [1]),
    ]:
        prefer = f"{attribute} & high(id)"
        _, rows = run(pskyline.sql(prefer, TABLE, dialect=dialect))
        assert [row[0] for row in rows] == expected == pskyline.best_indices(table, prefer).tolist()


def test_a_limit_counts_in_the_unit_that_a_name_gives(engine):
    dialect, load, run = engine
    table = pa.table(
        {
            "id": range(4),
            "build_ms": [2, 500, 2000, 3000],
            "price_k": [20, 80, 100, 130],
            "wait_minutes": [datetime.time(0, minute) for minute in range(4)],
        }
    )
    load(table)
    for where, expected in [
        ("build_ms < 2 s", [1]),
        ("build_ms = 2 s", [2]),
        ("build_ms + build_ms < 2 s", [1]),
        ("price_k < 100k", [1]),
        ("wait_minutes < 2 min", [1]),
    ]:
        _, rows = run(pskyline.sql("high(id)", TABLE, dialect=dialect, where=where))
        of_best = pskyline.best_indices(table, "high(id)", where=where).tolist()
        assert [row[0] for row in rows] == expected == of_best, where


def test_what_best_refuses_stops_the_query(engine):
    dialect, load, run = engine
    load(pa.table({"x": [0, 1], "name": ["b", "a"]}))
    for prefer, cause in [("low(x, within=5%)", "no width"), ("low(name)", "text has no order")]:
        with pytest.raises(Exception, match=cause):
            run(pskyline.sql(prefer, TABLE, dialect=dialect))


POSTGRES_TABLE = """
    CREATE EXTENSION citext;
    CREATE DOMAIN amount AS DOUBLE PRECISION;
    CREATE DOMAIN fare AS amount;
    CREATE DOMAIN label AS TEXT;
    CREATE DOMAIN flag AS BOOLEAN;
    CREATE DOMAIN moment AS TIMESTAMPTZ;
    CREATE TYPE land AS ENUM ('ZA', 'NA', 'DE');
    CREATE TABLE t (
        id INT, fare fare, label label, flag flag, moment moment, price MONEY, land land,
        shop CITEXT, doc JSONB, raw JSON, day DATE, stamp TIMESTAMP, wait INTERVAL
    );
    INSERT INTO t VALUES
        (1, 'NaN', 'NA', TRUE, '2024-11-03 05:30Z', 1200.5, 'NA', '9', '"red"', '10',
            '2024-02-01', '2024-02-01 10:00', '-1 day 2 hours'),
        (2, 2, '10', FALSE, '2024-11-03 06:30Z', -3, 'ZA', 'NA', 'null', '9',
            '2024-01-02', '2024-01-02 10:00', '3 hours'),
        (3, 1, NULL, NULL, NULL, 999, NULL, NULL, '5', 'null', NULL, NULL, NULL);
"""
POSTGRES_ROWS = {
    "high(fare)": [2],
    "true(label = NA)": [1],
    "true(flag = N)": [2],
    "true(moment > 2024-11-03T06:00Z)": [2],
    "high(price)": [1],
    "around(price, 1000)": [3],
    "true(price < 0 or price = 999)": [2, 3],
    "low(land)": [2],
    "true(land = NA)": [1],
    "true(shop = NA)": [2],
    "true(doc = red)": [1],
    "true(doc = NA)": [2],
    "high(raw + 0)": [1],
    "true(day = 2024-02-01)": [1],
    "true(stamp < 2024-01-15)": [2],
    "high(day, within=7)": [1],
    "low(wait + 0)": [1],
}


def test_postgres_types_and_styles_give_the_right_rows_or_stop():
    with local_postgres() as connection:
        connection.execute(f"SET TIME ZONE '{ZONE}'; {POSTGRES_TABLE}")

        def rows(prefer):
            found = connection.execute(pskyline.sql(prefer, "t", dialect="postgres"))
            return sorted(row.decode() for row in ids(found.pgresult))

        def ids(result):
            return [result.get_value(row, 0) for row in range(result.ntuples)]

        dates = ["ISO, MDY", "SQL, DMY", "German", "Postgres, MDY"]
        intervals = ["postgres", "sql_standard", "iso_8601", "postgres_verbose"]
        for date, interval in zip(dates, intervals, strict=True):
            connection.execute(f"SET DateStyle = '{date}'; SET IntervalStyle = '{interval}'")
            for prefer, expected in POSTGRES_ROWS.items():
                assert rows(prefer) == [str(each) for each in expected], (date, prefer)
        for name in ["label", "shop", "doc"]:
            with pytest.raises(Exception, match="text has no order"):
                rows(f"low({name})")


def test_a_sum_that_best_would_convert_is_refused():
    with pytest.raises(pskyline.InputError, match="name different units"):
        pskyline.sql("low(build_ms + test_s)", "t")
    assert "build_ms" in pskyline.sql("low(build_ms + 1000 * test_s)", "t")


def test_two_dimensions_need_no_self_join():
    assert "EXISTS" not in pskyline.sql("low(a) & ((low(b) & low(c)) * low(d))", "t")
    assert "EXISTS" in pskyline.sql("low(a) * low(b) * low(c)", "t")
