import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[3] / "benches" / "python"))


@pytest.fixture(scope="session")
def spark():
    from local_cluster import local_cluster

    with local_cluster() as session:
        session.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 200)
        yield session
