"""How `revtool optimize` grows with the circuit: random gates on 20 lines."""

import json
import tempfile
from pathlib import Path

from benchmarks.process import run
from benchmarks.reading import random_circuit


def main(folder: Path) -> None:
    print("target: at most twelve times the time and memory for ten times the gates")
    for gates in (3000, 30_000, 300_000):
        (folder / "in.real").write_text(random_circuit(gates))
        done = run("optimize", folder / "in.real", "-o", folder / "out.real", "--json")
        print(f"{gates:,} gates to {json.loads(done.out)['gates']:,}: {done}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
