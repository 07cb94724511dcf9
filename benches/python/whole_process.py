"""Prints the seconds and peak megabytes of `pskyline best`, and pandas' seconds and version."""

import resource
import subprocess
import sys
import timeit


def main(command: str, path: str, preference: str) -> None:
    def best() -> None:
        arguments = [command, "best", path, "--prefer", preference, "--threads", "2"]
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)

    ours = min(timeit.repeat(best, number=1, repeat=3))
    unit = 1 if sys.platform == "darwin" else 1024
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 1e6

    # Imported late, because a child process starts out as large as its parent.
    import pandas

    theirs = min(timeit.repeat(lambda: pandas.read_csv(path), number=1, repeat=3))
    print(ours, memory, theirs, pandas.__version__, end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
