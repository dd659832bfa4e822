"""The paper's pipeline on the built-in suite: the table in docs/paper.md."""

import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

import revtool
from benchmarks.functions import write_all
from benchmarks.process import run

FORMS = ("--select first --direction output --no-reduce-controls", "")
MOST_INPUTS = 11  # With more, the templates take minutes on the plain sort.
STAGES = ("--no-optimize", "--passes useless", "--passes useless,templates")


def row(path: Path) -> list[int]:
    """The lines, and then the gates of each form at each stage."""
    out = path.with_name(f"{path.name}.real")
    commands = (f"--method bsssn --json {form} {stage}" for form in FORMS for stage in STAGES)
    found = [json.loads(run("synth", path, "-o", out, *each.split()).out) for each in commands]
    return [found[0]["lines"], *(each["gates"] for each in found)]


def main(folder: Path) -> None:
    write_all(folder)
    paths = [
        x
        for x in sorted(folder.iterdir())
        if revtool.stats(revtool.read(x))["inputs"] <= MOST_INPUTS
    ]
    with ThreadPoolExecutor(2) as pool:
        rows = dict(zip((path.stem for path in paths), pool.map(row, paths), strict=True))
    for name in sorted(rows, key=lambda name: rows[name][0]):
        print(f"| {name} | {' | '.join(f'{count:,}' for count in rows[name])} |")
    means = (geometric_mean(each[i] / each[1] for each in rows.values()) for i in range(1, 7))
    print(f"| Geometric mean, against the plain sort | | {' | '.join(f'{x:.2f}' for x in means)} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
