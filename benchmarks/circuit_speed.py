"""How long do the gross code's circuit and the circuit distance of [[72,12,6]] take?

Usage: python benchmarks/circuit_speed.py

Times are CPU seconds on one thread.
"""

import time

from sage_sgcodes import SpaceGroupCode

BUILD_TARGET = 1
DISTANCE_TARGET = 60


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def report(what, seconds, target):
    print(f"{what}: {seconds:.3f} s; target {target} s: {'met' if seconds < target else 'missed'}")


def main():
    family = SpaceGroupCode("t_x^3 + t_y + t_y^2", "t_y^3 + t_x + t_x^2")
    gross = family.on_torus(12, 6)
    schedule, seconds = timed(gross.syndrome_schedule)
    print(f"gross code, {schedule}: {seconds:.3f} s")
    # The first call also imports Stim, folds the lattice and finds the logical operators.
    for call in ("first", "second"):
        circuit, seconds = timed(gross.memory_circuit, 12, 0.001, "Z", schedule=schedule)
        report(f"12 rounds, {circuit.num_detectors} detectors, {call} call", seconds, BUILD_TARGET)

    for kind in ("interleaved", "sequential", "aod"):
        for basis in "XZ":
            code = family.on_torus(6, 6)
            bounds, seconds = timed(
                code.circuit_distance_bounds, 6, basis, schedule=kind, threads=1
            )
            what = f"[[72,12,6]], {kind}, {bounds}, {bounds.merged_lower} from merging"
            report(what, seconds, DISTANCE_TARGET)


if __name__ == "__main__":
    main()
