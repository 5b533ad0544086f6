"""The exact distance against its targets, and against the peers that are installed.

Run ``python benchmarks/distance.py [--long] [--dist-m4ri PROGRAM]`` on an idle machine. The peers
are dist-m4ri (github.com/QEC-pages/dist-m4ri; found on PATH) and the qldpc package. ``--long``
adds the [[360,12,24]] code. Each of our times starts from the bare matrices and covers both sides.
"""

import argparse
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

import igraph  # noqa: F401  (the search would import it inside the timed part)
from _memory import peak_bytes
from reference_tables import BB_CODES, PAPER_CODES, plain_code
from scipy.io import mmwrite

from sage_sgcodes.distance import DistanceInterrupt
from sage_sgcodes.distance._solver import DistanceSolver

SCALING = (266, 6, 22)  # long enough for a second thread to pay


def checks_of(*parameters):
    rows = (r for r in BB_CODES + PAPER_CODES if (r["n"], r["k"], r["d"]) == parameters)
    return plain_code(next(rows)).checks()


def ours(parameters, threads=1, repeats=5):
    """The median time, and the witnesses."""
    checks, times = checks_of(*parameters), []
    for _ in range(repeats):
        start, solver = time.perf_counter(), DistanceSolver(checks)
        sides = [solver.bounds(pauli, threads=threads, progress=False) for pauli in "XZ"]
        times.append(time.perf_counter() - start)
        assert all(side.is_exact and side.upper == parameters[2] for side in sides)
    return sorted(times)[repeats // 2], sides


def dist_m4ri(program, parameters):
    """Its cluster method, on one thread, for each side in turn."""
    checks = checks_of(*parameters)
    with tempfile.TemporaryDirectory() as folder:
        for name, matrix in (("x", checks.x), ("z", checks.z)):
            mmwrite(f"{folder}/{name}.mtx", matrix.astype(int), symmetry="general")
        options = ["debug=0", "method=2", "threads=1", "smax=0", "timeout=3600"]
        times = []
        for first, second in ("xz", "zx"):
            files = [f"finH={folder}/{first}.mtx", f"finG={folder}/{second}.mtx"]
            start = time.perf_counter()
            run = subprocess.run(
                [program, *options, f"wmax={parameters[2]}", *files], capture_output=True, text=True
            )
            times.append(time.perf_counter() - start)
            assert str(parameters[2]) in run.stdout.split(), run
    return times


def qldpc_seconds(parameters):
    import qldpc

    checks = checks_of(*parameters)
    code = qldpc.codes.CSSCode(checks.x.toarray(), checks.z.toarray())
    start = time.perf_counter()
    assert code.get_distance_exact() == parameters[2]
    return time.perf_counter() - start


def ctrl_c_delay():
    solver = DistanceSolver(checks_of(756, 16, 34))
    threading.Timer(3, os.kill, [os.getpid(), signal.SIGINT]).start()
    start = time.perf_counter()
    try:
        solver.bounds(progress=False)
    except DistanceInterrupt:
        return time.perf_counter() - start - 3


def report(text, target, met):
    print(f"{text} (target {target}: {'met' if met else 'MISSED'})", flush=True)
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--dist-m4ri", default=shutil.which("dist_m4ri"))
    arguments = parser.parse_args()

    seconds = ours((288, 12, 18))[0]
    met = [report(f"[[288,12,18]], one thread: {seconds:.3f} s", "1 s", seconds <= 1)]
    seconds = ours((144, 12, 12), repeats=21)[0]
    print(f"[[144,12,12]], one thread: {seconds:.4f} s")
    if arguments.dist_m4ri:
        times = dist_m4ri(arguments.dist_m4ri, (144, 12, 12))
        ratio = sum(times) / seconds
        text = f"  dist-m4ri: {times[0]:.2f} s + {times[1]:.2f} s, {ratio:.0f} times ours"
        met.append(report(text, "300", ratio >= 300))

    (one, first), (two, second) = (ours(SCALING, threads, 3) for threads in (1, 2))
    text = f"{list(SCALING)}: {one:.2f} s on one thread, {two:.2f} s on two, {one / two:.2f} times"
    met.append(report(text, "1.8, same witnesses", one / two >= 1.8 and first == second))
    delay = ctrl_c_delay()
    met.append(report(f"Ctrl-C: answered after {delay:.3f} s", "1 s", delay <= 1))

    if arguments.long:
        seconds = ours((360, 12, 24), threads=2, repeats=1)[0]
        megabytes = peak_bytes() / 2**20
        text = f"[[360,12,24]], two threads: {seconds:.1f} s, {megabytes:.0f} MB"
        met.append(report(text, "600 s, 2000 MB", seconds <= 600 and megabytes <= 2000))

    if importlib.util.find_spec("qldpc"):
        seconds, theirs = ours((84, 10, 9))[0], qldpc_seconds((84, 10, 9))
        print(
            f"[[84,10,9]]: {seconds:.4f} s; qldpc {theirs:.1f} s, {theirs / seconds:.0f} times ours"
        )
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
