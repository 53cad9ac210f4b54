"""Measure the package and the book: python -m tests.benchmarks.run [package] [notebooks] [book]

Nothing here passes or fails. Each ratio compares two timings from this one run.
"""

import os
import platform
import sys

# One thread, set before NumPy loads, so that the figures do not depend on the number of cores.
os.environ["OMP_NUM_THREADS"] = "1"


def main() -> None:
    from . import book, package

    parts = {"package": package.measure, "notebooks": book.notebooks, "book": book.builds}
    chosen = sys.argv[1:] or list(parts)
    if set(chosen) - set(parts):
        raise SystemExit(f"choose from {', '.join(parts)}, not {' '.join(chosen)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in chosen:
        for line in parts[name]():
            print(line, flush=True)


if __name__ == "__main__":
    main()
