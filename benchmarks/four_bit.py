"""What `--any-order` and the method `cosets` save on random permutations of four bits.

python -m benchmarks.four_bit [COUNT]
"""

import sys
from random import Random
from statistics import fmean
from typing import Any

import revtool


def mean(functions: list[list[int]], figure: str, **options: Any) -> float:
    return fmean(revtool.stats(revtool.synthesize(x, **options))[figure] for x in functions)


def main(count: str = "20") -> None:
    functions = [Random(seed).sample(range(16), 16) for seed in range(int(count))]
    for library in ("mct", "mpmct"):
        gates = [mean(functions, "gates", library=library, any_order=x) for x in (False, True)]
        costs = [
            mean(functions, "quantum_cost", library=library, objective="quantum-cost", method=x)
            for x in ("search", "auto")
        ]
        print(f"{library}: {gates[0]:.2f} gates, and {gates[1]:.2f} in any order")
        print(f"{library}: quantum cost {costs[0]:.2f} by search, and {costs[1]:.2f} with cosets")


if __name__ == "__main__":
    main(*sys.argv[1:])
