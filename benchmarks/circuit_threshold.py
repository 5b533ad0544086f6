"""Does the toric code's threshold under matching fall between 0.5% and 1%?

Usage: python benchmarks/circuit_threshold.py [--shots N] [--csv FILE] [--plot FILE]

The L x L code runs L rounds. The threshold is where the failed fractions of two sizes cross. The
defaults take about a minute of CPU.
"""

import argparse
from pathlib import Path

import numpy as np

from sage_sgcodes import SpaceGroupCode
from sage_sgcodes.circuits import SimulationResults

SIZES = (5, 9, 13)
RATES = (0.005, 0.006, 0.007, 0.008, 0.009, 0.01)
TARGET = (0.005, 0.01)


def crossing(small, large):
    """Where the larger code first does worse, by linear interpolation; NaN if out of range."""
    gaps = large - small
    above = np.argmax(gaps > 0)
    if above == 0:
        return np.nan
    return np.interp(0, gaps[above - 1 : above + 1], RATES[above - 1 : above + 1])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shots", type=int, default=10_000, help="for each size and rate")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--csv", type=Path)
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()

    everything, fractions = SimulationResults([]), {}
    print("failed fraction at p =", *(f"{rate:6g}" for rate in RATES))
    for size in SIZES:
        code = SpaceGroupCode("1 + t_x", "1 + t_y").on_torus(size, size)
        results = code.simulate(
            size,
            RATES,
            max_shots=arguments.shots,
            decoder="pymatching",
            label=f"L = {size}",
            path=arguments.csv,
            workers=arguments.workers,
            seed=arguments.seed,
        )
        everything += results
        fractions[size] = np.array([point.failures / point.shots for point in results])
        print(f"L = {size:<18}", *(f"{value:6.4f}" for value in fractions[size]), flush=True)

    rng, shots = np.random.default_rng(arguments.seed), arguments.shots
    for pair in zip(SIZES, SIZES[1:]):
        threshold = crossing(*(fractions[size] for size in pair))
        resampled = [
            crossing(*(rng.binomial(shots, fractions[size]) / shots for size in pair))
            for _ in range(2000)
        ]
        low, high = np.percentile(resampled, [2.5, 97.5])
        met = TARGET[0] <= low and high <= TARGET[1]
        print(
            f"L = {pair[0]} and {pair[1]} cross at {threshold:.3%} (95% bootstrap interval "
            f"{low:.3%} to {high:.3%}); target 0.5% to 1%: {'met' if met else 'missed'}"
        )
    if arguments.plot:
        everything.plot(arguments.plot)


if __name__ == "__main__":
    main()
