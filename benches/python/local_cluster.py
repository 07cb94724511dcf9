"""Real Spark on this machine alone: two executor processes, on loopback."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession


@contextmanager
def local_cluster(connect: bool = False) -> Iterator[SparkSession]:
    """With `connect`, one process that is reached through Spark Connect."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ.update(
            SPARK_HOME=str(Path(pyspark.__file__).parent),
            SPARK_SCALA_VERSION="2.13",
            SPARK_LOCAL_IP="127.0.0.1",
            SPARK_LOCAL_HOSTNAME="127.0.0.1",
            SPARK_LOCAL_DIRS=scratch,
            PYSPARK_PYTHON=sys.executable,
        )
        if connect:
            builder = SparkSession.builder.remote("local[2,2]")
            builder = builder.config("spark.connect.grpc.binding.address", "127.0.0.1")
        else:
            builder = SparkSession.builder.master("local-cluster[2,1,2048]")
        session = (
            builder.config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.ui.showConsoleProgress", "false")
            .config("spark.executor.memory", "2g")
            .config("spark.sql.shuffle.partitions", "4")
            .config("spark.sql.warehouse.dir", scratch)
            .config("spark.scheduler.minRegisteredResourcesRatio", "1")
            .config("spark.log.level", "OFF")
            .getOrCreate()
        )
        try:
            yield session
        finally:
            session.stop()
