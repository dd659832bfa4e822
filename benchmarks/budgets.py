"""Oracles of low depth, and oracles on few lines.

    python -m benchmarks.budgets [FOLDER]

Each netlist in the folder is made on any lines, and then on half the work lines that this took.
"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks import programs
from benchmarks.logic import table
from benchmarks.process import run
from benchmarks.quantum import MEASURED, TOFFOLIS, aes

SHALLOW = ("--oracle", "--library", "nct", "--objective", "toffoli-depth")
FEW_T_LAYERS = (*MEASURED, "--objective", "t-depth", "--lines", "any")
FIGURES = ("qubits", "toffolis", "t_gates", "cnots", "depth", "toffoli_depth", "t_depth")


def made(folder: Path, source: str | Path, *options: str) -> dict[str, Any]:
    done = run("synth", source, "-o", folder / "out.qasm", "--json", *options)
    return {**json.loads(done.out), "seconds": round(done.seconds)}


def functions(folder: Path) -> None:
    (sbox := folder / "aes.pla").write_text(table(aes(), 8))
    print(f"| Function | {' | '.join(FIGURES)} | seconds |")
    for name, *options in (
        ("all_set", *SHALLOW),
        ("total", *SHALLOW),
        ("product", *SHALLOW),
        ("less", "--phase", *FEW_T_LAYERS),
        ("aes", "--oracle", *FEW_T_LAYERS),
        ("simon", "--oracle", *TOFFOLIS, "--lines", "128"),
        ("product", "--oracle", *TOFFOLIS, "--lines", "98"),
    ):
        got = made(folder, sbox if name == "aes" else f"{programs.__file__}:{name}", *options)
        print(f"| {name} | {' | '.join(str(got[x]) for x in (*FIGURES, 'seconds'))} |", flush=True)


def halved(folder: Path, netlists: Path) -> None:
    ratios = []
    for path in sorted(netlists.glob("*.aig")):
        wide = made(folder, path, "--oracle", *TOFFOLIS)
        ports = json.loads(run("stats", path, "--json").out)
        lines = (wide["lines"] + ports["inputs"] + ports["outputs"]) // 2
        narrow = made(folder, path, "--oracle", *TOFFOLIS, "--lines", str(lines))
        ratios.append(narrow["toffolis"] / wide["toffolis"])
        print(
            f"{path.stem}: {wide['toffolis']} Toffolis, and {narrow['toffolis']} on {lines} lines",
            flush=True,
        )
    print(f"geometric mean {geometric_mean(ratios):.2f}, most {max(ratios):.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        functions(Path(scratch))
        for given in sys.argv[1:]:
            halved(Path(scratch), Path(given))
