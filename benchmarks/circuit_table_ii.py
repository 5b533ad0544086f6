"""Do the reflection codes of the paper's Table II fail less often than their BB partners?

Usage: python benchmarks/circuit_table_ii.py [--shots N] [--csv FILE] [--plot FILE]

The pairs at n = 48 and 56 each run 8 rounds in both bases: interleaved, and in the atom array's
order without and with movement noise. The defaults take about 14 minutes of CPU; with --csv the
run can be stopped and resumed, or extended by asking for more shots.
"""

import argparse
import math
import sys
from dataclasses import replace
from pathlib import Path

from sage_sgcodes import NoiseModel, SpaceGroupCode
from sage_sgcodes.circuits import SimulationResults

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from reference_tables import PAPER_CODES  # noqa: E402

LENGTHS = (48, 56)
ROUNDS = 8
BP_ITERATIONS = 200  # on codes this small, more cost time and gain little


def pair_of_length(n):
    rows = [row for row in PAPER_CODES if (row["table"], row["n"]) == ("II", n)]
    for row in rows:
        family = "reflection" if "s_" in row["f"] + row["h"] else "BB"
        code = SpaceGroupCode(row["f"], row["h"]).on_torus(row["Lx"], row["Ly"])
        yield family, f"[[{n},{row['k']},{row['d']}]] {family}", code


def pooled(x_basis, z_basis):
    """With as many shots in each, the sum estimates the mean of the two bases."""
    shots, failures = x_basis.shots + z_basis.shots, x_basis.failures + z_basis.failures
    return replace(x_basis, basis="X or Z", shots=shots, failures=failures)


def verdict(reflection, bicycle):
    """The ratio of the rates, with a 95% interval from the normal law of its logarithm."""
    if not (reflection.failures and bicycle.failures):
        return "too few shots for a ratio"
    ratio = reflection.per_round / bicycle.per_round
    # The relative error of -log(1 - P), to which a small rate per round is proportional.
    fractions = [(point.failures / point.shots, point.shots) for point in (reflection, bicycle)]
    variance = sum(p / (1 - p) / shots / math.log1p(-p) ** 2 for p, shots in fractions)
    low, high = (ratio * math.exp(z * math.sqrt(variance)) for z in (-1.96, 1.96))
    winner = "reflection wins" if high < 1 else "BB wins" if low > 1 else "undecided"
    return f"reflection / BB = {ratio:.2f} ({low:.2f} to {high:.2f}): {winner}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--noise", type=float, default=0.002)
    parser.add_argument("--movement", type=float, default=0.0002, help="the rate for each slot")
    parser.add_argument("--shots", type=int, default=5000, help="for each circuit and basis")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--csv", type=Path)
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()
    settings = [("interleaved", 0), ("aod", 0), ("aod", arguments.movement)]

    everything = []
    for n in LENGTHS:
        codes = list(pair_of_length(n))
        for kind, movement in settings:
            print(f"n = {n}, {kind} schedule, p = {arguments.noise:g}, movement {movement:g}")
            means = {}
            for family, label, code in codes:
                schedule = code.syndrome_schedule(kind)
                bounds = [code.circuit_distance_bounds(ROUNDS, b, schedule=schedule) for b in "XZ"]
                results = code.simulate(
                    ROUNDS,
                    NoiseModel(arguments.noise, movement=movement),
                    "both",
                    schedule=schedule,
                    max_shots=arguments.shots,
                    bp_iterations=BP_ITERATIONS,
                    label=label,
                    path=arguments.csv,
                    workers=arguments.workers,
                    seed=arguments.seed,
                )
                means[family] = pooled(*results)
                everything.append(means[family])
                print(f"  {label}: {schedule}")
                for point, bound in zip(results, bounds):
                    print(f"    {bound}: {point.failures} failures in {point.shots} shots")
                print(f"    {means[family]}")
            print(f"  {verdict(means['reflection'], means['BB'])}", flush=True)
    if arguments.plot:
        SimulationResults(everything).plot(arguments.plot)


if __name__ == "__main__":
    main()
