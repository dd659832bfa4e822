"""How `revtool optimize` grows with the circuit: random gates on 20 lines."""

import json
import tempfile
from pathlib import Path

from benchmarks.process import run
from benchmarks.reading import random_circuit

GRAPH_PASSES = ("--passes", "useless,templates", "--library", "mpmct")


def main(folder: Path) -> None:
    print("target: at most twelve times the time and memory for ten times the gates")
    for options, sizes in (((), (3000, 30_000, 300_000)), (GRAPH_PASSES, (30_000, 300_000))):
        print("optimize", *options)
        for gates in sizes:
            source, result = folder / "in.real", folder / "out.real"
            source.write_text(random_circuit(gates))
            done = run("optimize", source, "-o", result, *options, "--json")
            print(f"  {gates:,} gates to {json.loads(done.out)['gates']:,}: {done}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
