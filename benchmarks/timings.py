"""Wall time and memory of whole commands, start-up included."""

import json
import random
import tempfile
from pathlib import Path

from benchmarks.functions import hidden_weighted_bit
from benchmarks.process import REVTOOL, run
from revtool.formats import spec
from revtool.model.function import Function

ADDER = Path(__file__).with_name("adder.pla")


def shuffled(width: int) -> list[int]:
    values = list(range(1 << width))
    random.Random(width).shuffle(values)
    return values


def main(folder: Path) -> None:
    cache = {"NUMBA_CACHE_DIR": str(folder)}  # a new folder, so the first run compiles
    print(f"--help: {run('--help')} (target 0.5 s)")
    print(f"adder: {run('synth', ADDER, status=0, program=REVTOOL, **cache)} (target 2 s)")
    for name, values, effort, target in (
        ("hwb7, first run", hidden_weighted_bit(7), 1, "60 s"),
        ("hwb7", hidden_weighted_bit(7), 1, "60 s"),
        ("random 8-bit", shuffled(8), 1, "245 gates"),
        ("random 10-bit", shuffled(10), 1, "1,090 gates"),
        ("hwb16", hidden_weighted_bit(16), 0, "200,000 gates in 10 s"),
        ("random 20-bit", shuffled(20), 0, "8 GB"),
    ):
        path = folder / "function.spec"
        path.write_text(spec.write(Function.from_permutation(values)))
        options = ("--effort", str(effort), "--json")
        done = run(
            "synth", path, "-o", folder / "out.real", *options, status=0, program=REVTOOL, **cache
        )
        gates = json.loads(done.out)["gates"]
        print(f"{name}, effort {effort}: {gates:,} gates, {done} (target {target})", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
