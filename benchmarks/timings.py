"""Wall time of whole commands, start-up included, and the circuits for the hwb functions."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.functions import hidden_weighted_bit
from revtool.analysis import export
from revtool.model.function import Function
from revtool.model.options import Library

REVTOOL = Path(sys.executable).with_name("revtool")
ADDER = Path(__file__).with_name("adder.pla")


def run(folder: Path, *arguments: str | Path) -> tuple[float, str]:
    """Seconds and stdout. Compiled kernels are kept in the folder, so a new one starts cold."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    start = time.perf_counter()
    result = subprocess.run(
        [REVTOOL, *arguments], cwd=folder, env=environment, capture_output=True, text=True
    )
    if result.returncode:
        sys.exit(result.stderr)
    return time.perf_counter() - start, result.stdout


def time_small_commands(folder: Path) -> None:
    for name, arguments, repeats, target in (
        ("--help", ["--help"], 5, 0.5),
        ("adder, first run", ["synth", str(ADDER)], 1, 10),
        ("adder", ["synth", str(ADDER)], 5, 2),
    ):
        seconds = median(run(folder, *arguments)[0] for _ in range(repeats))
        print(f"{name}: {seconds:.2f} s (target {target} s)", flush=True)


def synthesize_hwb(folder: Path) -> None:
    print("targets: hwb8 in 420 gates with negative controls; hwb12 in 60 s")
    for width in range(4, 13, 2):
        path = folder / f"hwb{width}.spec"
        export.write(Function.from_permutation(hidden_weighted_bit(width)), str(path))
        for library in Library:
            seconds, out = run(folder, "synth", path, "--library", library, "-o", "out", "--json")
            figures = json.loads(out)
            print(
                f"{path.stem} {library}: {figures['gates']} gates, "
                f"quantum cost {figures['quantum_cost']}, {seconds:.1f} s",
                flush=True,
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        time_small_commands(Path(scratch))
        synthesize_hwb(Path(scratch))
