import signal
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[3] / "benches" / "python"))
# A script's background jobs ignore Ctrl-C, which some tests press.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption("--connect", action="store_true", help="reach Spark through Spark Connect")


@pytest.fixture(scope="session")
def spark(request):
    from local_cluster import local_cluster

    with local_cluster(request.config.getoption("connect")) as session:
        session.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 200)
        yield session
