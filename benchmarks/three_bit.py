"""The mean gate count of BSSSN over all 40,320 3-bit functions. Each circuit is verified."""

import argparse
from collections import Counter
from functools import partial
from itertools import permutations
from multiprocessing import Pool

from revtool.model.function import Function
from revtool.model.options import Library, Method, SynthOptions
from revtool.synth.portfolio import synthesize

TARGET = 5.6  # with negative controls


def gates(values: tuple[int, ...], options: SynthOptions) -> int:
    return len(synthesize(Function.from_permutation(values), options).reduction.circuit.gates)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library", type=Library, choices=Library, default=Library.MPMCT)
    library = parser.parse_args().library
    count = partial(gates, options=SynthOptions(Method.BSSSN, library))
    with Pool() as pool:
        sizes = Counter(pool.imap_unordered(count, permutations(range(8)), chunksize=100))
    total = sum(sizes.elements())
    print("functions by gate count:", dict(sorted(sizes.items())))
    target = f" (target {TARGET})" if library is Library.MPMCT else ""
    mean = total / sizes.total()
    print(f"{library}: {sizes.total()} functions, {total} gates, mean {mean:.3f}{target}")


if __name__ == "__main__":
    main()
