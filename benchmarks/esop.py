"""Cube counts and times beside ABC's `&exorcism`, on each irreversible PLA of a folder.

    python -m benchmarks.esop FOLDER

Both times are for a whole process. ABC takes don't-cares as 0, so files that have some are
summed up apart.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.embedding.line_limit import has_rows, is_permutation
from revtool.esop.network import terms_for
from revtool.formats import files
from revtool.runtime.effort import step_budget

TIMEOUT = 20


def timed(command: list[str], folder: str) -> tuple[str, float]:
    start = time.perf_counter()
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=TIMEOUT)
    except subprocess.TimeoutExpired:
        return "", TIMEOUT
    return done.stdout, time.perf_counter() - start


def by_abc(path: Path) -> tuple[int, float]:
    """The cubes, or 0 if ABC gave none, and the seconds."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.pla").write_bytes(path.read_bytes())
        script = "read_pla in.pla; strash; &get; &exorcism out.esop"
        _, seconds = timed(["berkeley-abc", "-c", script], folder)
        out = Path(folder, "out.esop")
        found = re.search(r"^\.p (\d+)", out.read_text(), re.MULTILINE) if out.exists() else None
    return int(found[1]) if found else 0, seconds


def main(folder: Path) -> None:
    ratios: dict[bool, list[float]] = {True: [], False: []}
    slow = []
    for path in sorted(folder.glob("*.pla")):
        function = files.as_function(files.read(str(path)), path.name)
        if is_permutation(function):
            continue
        theirs, their_time = by_abc(path)
        out, our_time = timed([sys.executable, "-m", "benchmarks.esop", str(path)], ".")
        print(
            f"{path.stem} ABC {theirs:5} {their_time:5.1f} s, ours {int(out):5} {our_time:.1f} s",
            flush=True,
        )
        if theirs:
            ratios[not has_rows(function) or function.table.is_complete].append(int(out) / theirs)
            slow += [(our_time / their_time, path.stem)] * (their_time > 1)
    for is_complete, found in ratios.items():
        print(
            f"{len(found)} files {'without' if is_complete else 'with'} don't-cares: "
            f"mean {geometric_mean(found):.3f} (target 1), {sum(ratio > 1 for ratio in found)} lost"
        )
    print("time over ABC's, where that is above 1 s (target 2):")
    print(", ".join(f"{name} {ratio:.2f}" for ratio, name in sorted(slow)))


if __name__ == "__main__":
    given = Path(sys.argv[1])
    if given.is_dir():
        main(given)
    else:
        source = files.as_function(files.read(str(given)), given.name)
        lines = len(source.inputs) + len(source.outputs)
        print(
            len(
                terms_for(
                    source, lines, TOFFOLI, 0, step_budget(1, step_budget(1).alone).minimising
                )
            )
        )
