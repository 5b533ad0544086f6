"""Recompute every finite code of the paper's three tables, from its strings.

Run ``python benchmarks/paper_tables.py [--threads N]``. Each row is parsed and built, and gets its
k and both exact distances. The targets are 3 s and 1 GB for all rows, after the imports. The exit
status is 1 if a value differs from doctest_data/paper_codes.csv or a target is missed.
"""

import argparse
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

import igraph  # noqa: F401  (the distance search would import it inside the timed part)
from _memory import peak_bytes
from reference_tables import PAPER_CODES, group_of

from sage_sgcodes import SpaceGroupCode, TorusCode, TwoBlockGroupCode  # noqa: F401  (likewise)

TARGET_SECONDS = 3
TARGET_MEGABYTES = 1000


def recompute(row, threads):
    pair = SpaceGroupCode(row["f"], row["h"], group_of(row))
    build = pair.two_block_code if row["kind"] == "two-block" else pair.on_torus
    code = build(row["Lx"], row["Ly"])
    d_x, d_z = (code.minimum_distance(pauli, threads=threads) for pauli in "XZ")
    return code.length(), code.dimension(), d_x, d_z


def peak_megabytes():
    return peak_bytes() / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1)
    threads = parser.parse_args().threads
    imported, wall_start, cpu_start = peak_megabytes(), time.perf_counter(), time.process_time()
    wrong = 0
    print("table     n    k  d_X  d_Z  CPU ms")
    for row in PAPER_CODES:
        start = time.process_time()
        found = recompute(row, threads)
        expected = tuple(row[key] for key in ("n", "k", "d_X", "d_Z"))
        wrong += found != expected
        print(
            f"{row['table']:<6}{''.join(f'{int(value):5}' for value in found)}"
            f"{1000 * (time.process_time() - start):8.0f}"
            + (f"  expected {expected}" if found != expected else "")
        )
    wall, cpu = time.perf_counter() - wall_start, time.process_time() - cpu_start
    print(f"{len(PAPER_CODES) - wrong} of {len(PAPER_CODES)} rows agree")
    print(f"time: {cpu:.2f} s of CPU, {wall:.2f} s on the clock (target {TARGET_SECONDS} s)")
    print(
        f"peak memory: {peak_megabytes():.0f} MB, of which the imports take {imported:.0f} MB "
        f"(target {TARGET_MEGABYTES} MB)"
    )
    return int(bool(wrong) or wall > TARGET_SECONDS or peak_megabytes() > TARGET_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
