"""How time and memory grow with the input, beside the growth of the circuit."""

import json
import random
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.logic import OPTIONS
from benchmarks.process import run
from benchmarks.reading import random_circuit


def random_rows(rows: int) -> str:
    """Of a table with 18 inputs and 4 outputs, whose other rows are free."""
    draw = random.Random(0)
    lines = (f"{x:018b} {draw.getrandbits(4):04b}" for x in draw.sample(range(1 << 18), rows))
    return "\n".join([".i 18", ".o 4", ".type fr", *lines])


def random_cubes(cubes: int) -> str:
    """On 24 inputs, with few enough literals missing that they seldom overlap."""
    draw = random.Random(0)
    lines = ("".join(draw.choices("01-", (5, 5, 1), k=24)) for _ in range(cubes))
    return "\n".join([".i 24", ".o 4", *(f"{x} {1 << draw.randrange(4):04b}" for x in lines)])


def multiplier(nodes: int) -> str:
    """An array multiplier, of about six nodes for each pair of bits."""
    bits, lines = round((nodes / 6) ** 0.5), list[str]()
    sums = ["0"] * 2 * bits
    for i in range(bits):
        carry = "0"
        for j in range(bits):
            x, y, name = sums[i + j], f"(a{i} & b{j})", f"{i}_{j}"
            lines.append(f"_s{name} = {x} ^ {y} ^ {carry}")
            lines.append(f"_c{name} = {x} & {y} | {carry} & ({x} ^ {y})")
            sums[i + j], carry = f"_s{name}", f"_c{name}"
        sums[i + bits] = carry
    return "\n".join([*lines, *(f"p{k} = {x}" for k, x in enumerate(sums))])


class Series(NamedTuple):
    unit: str
    make: Callable[[int], str]
    sizes: Sequence[int]
    command: Sequence[str]  # the second word is the file


GRAPH_PASSES = ("--passes", "useless,templates", "--library", "mpmct")
SERIES = [
    Series("rows", random_rows, (2000, 20_000), ("synth", "in.pla", "--lines", "max")),
    Series("cubes", random_cubes, (1000, 10_000), ("synth", "in.pla", "--lines", "max")),
    Series("nodes", multiplier, (5000, 50_000), ("synth", "in.expr", *OPTIONS)),
    Series("gates", random_circuit, (30_000, 300_000), ("optimize", "in.real")),
    Series("gates", random_circuit, (10_000, 100_000), ("optimize", "in.real", *GRAPH_PASSES)),
]


def main(folder: Path, units: Sequence[str]) -> None:
    for unit, make, sizes, (command, name, *options) in SERIES:
        for size in sizes if not units or unit in units else ():
            (folder / name).write_text(make(size))
            done = run(command, folder / name, "-o", folder / "out.real", *options, "--json")
            gates = json.loads(done.out)["gates"]
            print(command, *options, f"on {size:,} {unit}: {gates:,} gates, {done}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
