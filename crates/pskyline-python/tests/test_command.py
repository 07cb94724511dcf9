"""The command that the package installs."""

import signal
import subprocess
import sysconfig
import urllib.request
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as parquet

COMMAND = Path(sysconfig.get_path("scripts")) / "pskyline"


def test_it_reads_parquet_and_refuses_bad_input(tmp_path):
    parquet.write_table(pa.table({"a": [3, 1, 2]}), tmp_path / "t.parquet")

    def best(prefer):
        arguments = [COMMAND, "best", "t.parquet", "--prefer", prefer]
        return subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=False)

    found, refused = best("low(a)"), best("low(b)")
    assert (found.returncode, found.stdout) == (0, "row,a\n2,1\n")
    assert refused.returncode == 2 and 'no column "b"' in refused.stderr


def test_it_serves_the_page_until_ctrl_c():
    with subprocess.Popen([COMMAND, "serve", "--no-open"], stdout=subprocess.PIPE) as server:
        try:
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"<html" in opener.open(server.stdout.readline().decode().strip()).read()
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == -signal.SIGINT
        finally:
            server.kill()
