"""A PostgreSQL server on loopback, for the tests and the benchmark of SQL."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psycopg


@contextmanager
def local_postgres(settings: str = "") -> Iterator[psycopg.Connection[Any]]:
    found = shutil.which("pg_ctl") or max(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))
    # The server refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        if user:
            shutil.chown(folder, user)

        def control(*arguments: str) -> None:
            command = [found, "-s", "-D", f"{folder}/data", *arguments]
            subprocess.run(command, check=True, user=user, cwd=folder)

        control("init", "-o", "-U tester -A trust -E UTF8 --locale=C.UTF-8 --no-sync")
        settings = f"-h 127.0.0.1 -p {port} -k {folder} -c fsync=off {settings}"
        control("start", "-w", "-l", f"{folder}/log", "-o", settings)
        try:
            address = f"host=127.0.0.1 port={port} user=tester dbname=postgres"
            with psycopg.connect(address, autocommit=True) as connection:
                yield connection
        finally:
            control("stop", "-m", "immediate")
