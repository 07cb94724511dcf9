"""pskyline.spark against the NOT EXISTS query of Spark SQL, and alone on large tables."""

import time
from collections.abc import Callable

from local_cluster import local_cluster
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

import pskyline.spark

COLUMNS = [f"a{number}" for number in range(8)]
PREFER = " * ".join(f"low({column})" for column in COLUMNS)
TARGET = 10


def table(spark: SparkSession, rows: int) -> DataFrame:
    values = [sql.rand(1000 * seed).alias(column) for seed, column in enumerate(COLUMNS)]
    df = spark.range(rows, numPartitions=max(2, rows // 1_000_000)).select("id", *values).cache()
    df.count()
    return df


def not_exists(spark: SparkSession, df: DataFrame) -> DataFrame:
    df.createOrReplaceTempView("t")
    no_worse = " AND ".join(f"other.{column} <= own.{column}" for column in COLUMNS)
    better = " OR ".join(f"other.{column} < own.{column}" for column in COLUMNS)
    rivals = f"SELECT 1 FROM t other WHERE {no_worse} AND ({better})"
    return spark.sql(f"SELECT * FROM t own WHERE NOT EXISTS ({rivals})")


def fastest(query: Callable[[], DataFrame], repeats: int) -> tuple[float, list[int]]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        found = query().select("id").toArrow()
        times.append(time.perf_counter() - start)
    return min(times), sorted(found.column(0).to_pylist())


def main() -> None:
    print("\n## Spark: 8 independent attributes, two executors of one core\n")
    print("| rows | best rows | pskyline.spark.best | NOT EXISTS |\n|---|---|---|---|")
    with local_cluster() as spark:
        for rows in [20_000, 1_000_000, 10_000_000]:
            print(measure(spark, rows), flush=True)


def measure(spark: SparkSession, rows: int) -> str:
    df = table(spark, rows)
    ours, found = fastest(lambda: pskyline.spark.best(df, PREFER), 8 if rows < 10**6 else 2)
    theirs = "not run"
    if rows < 10**6:
        seconds, expected = fastest(lambda: not_exists(spark, df), 3)
        if found != expected:
            raise SystemExit("the two queries give other rows")
        verdict = "met" if seconds >= TARGET * ours else "MISSED"
        theirs = f"{seconds:.2f} s: {seconds / ours:.1f}x, target {TARGET}x {verdict}"
    df.unpersist()
    return f"| {rows:,} | {len(found):,} | {ours:.2f} s | {theirs} |"


if __name__ == "__main__":
    main()
