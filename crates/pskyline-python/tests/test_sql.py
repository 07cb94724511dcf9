"""The SQL on real databases, against `best`."""

import datetime
import os
import random
import shutil
import socket
import sqlite3
import subprocess
import tempfile
from pathlib import Path

import duckdb
import psycopg
import pyarrow as pa
import pytest

import pskyline
from pskyline import around, between, col, high, low, order, true

TABLE = "step1; 'x\" --"
NUMBERS = ['a "b"', "c1", "x`y'); --", "select"]
DATE, TEXT, GROUP = "größe.d", "whole", "v1\\ %s ?"
WORDS = ["o'brien", "a\\b", "${x}", "Good", " good", "4", "%", None]
TYPES = {"int64": "BIGINT", "double": "DOUBLE PRECISION", "date32[day]": "DATE", "string": "TEXT"}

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
    def convert(value):
        return str(value) if isinstance(value, datetime.date) else value

    return through(sqlite3.connect(":memory:"), convert=convert)


@pytest.fixture(scope="module", name="duckdb")
def duck():
    return through(duckdb.connect())


@pytest.fixture(scope="module")
def postgres():
    found = shutil.which("pg_ctl") or max(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))
    # The server refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        if user:
            shutil.chown(folder, user)

        def control(*arguments):
            command = [found, "-s", "-D", f"{folder}/data", *arguments]
            subprocess.run(command, check=True, user=user, cwd=folder)

        control("init", "-o", "-U tester -A trust -E UTF8 --locale=C.UTF-8 --no-sync")
        settings = f"-h 127.0.0.1 -p {port} -k {folder} -c fsync=off -c jit=off"
        control("start", "-w", "-l", f"{folder}/log", "-o", settings)
        try:
            address = f"host=127.0.0.1 port={port} user=tester dbname=postgres"
            with psycopg.connect(address, autocommit=True) as connection:
                yield through(connection.cursor(), mark="%s")
        finally:
            control("stop", "-m", "immediate")


@pytest.fixture
def spark_sql(spark):
    def load(table):
        view = "`" + TABLE + "`"
        spark.createDataFrame(table).coalesce(1).createOrReplaceTempView(view)

    def run(query):
        result = spark.sql(query)
        return result.columns, result.collect()

    return load, run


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
    return pa.table([pa.array(range(rows)), *columns], ["id", *NUMBERS, DATE, TEXT, GROUP])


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
    return draw.choice(forms)


def random_attribute(draw):
    term = random_term(draw, draw.choice([0, 0, 1, 2]))
    within = draw.choice([None, None, 0.05, 0.3, 1, "25%"])
    forms = [low(term, within), high(term, within), around(term, 0.6, within)] * 2
    forms += [between(term, 0.1, 0.7), high(DATE, draw.choice([None, 7]))]
    return draw.choice([*forms, order(TEXT, *WORDS[:4], "4.0"), true(random_condition(draw))])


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


def test_what_best_refuses_stops_the_query(engine):
    dialect, load, run = engine
    load(pa.table({"x": [0, 1], "name": ["b", "a"]}))
    for prefer, cause in [("low(x, within=5%)", "no width"), ("low(name)", "text has no order")]:
        with pytest.raises(Exception, match=cause):
            run(pskyline.sql(prefer, TABLE, dialect=dialect))


def test_two_dimensions_need_no_self_join():
    assert "EXISTS" not in pskyline.sql("low(a) & ((low(b) & low(c)) * low(d))", "t")
    assert "EXISTS" in pskyline.sql("low(a) * low(b) * low(c)", "t")
