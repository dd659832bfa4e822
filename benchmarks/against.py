"""Time an earlier revision and the working tree in turn, each freshly installed.

`python -m benchmarks.against REVISION [FOLDER ...]`. The suite is the built-in functions and those
in the folders, at each number of lines where the published gate count improves.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.functions import hidden_weighted_bit, write_all
from benchmarks.process import run
from benchmarks.quantum import PRESENT
from benchmarks.timings import shuffled
from revtool.bench import records
from revtool.formats import spec
from revtool.model.function import Function

ROOT = Path(__file__).parent.parent
PARTS = ("small", "large", "suite")
_REPEATS = 5  # of a short run, whose median is taken
_AT_ONCE = 2  # cases of the suite

Arguments = Sequence[str | Path]


def install(source: str | Path, place: Path) -> Path:
    venv.create(place, with_pip=True)
    subprocess.run([place / "bin" / "pip", "install", "--quiet", source], check=True)
    return place / "bin" / "revtool"


def synth(program: Path, arguments: Arguments) -> tuple[float, int]:
    """The seconds and the gates."""
    with tempfile.TemporaryDirectory() as out:
        cache = str(program.with_name("kernels"))
        options = ("-o", Path(out, "out.real"), "--json")
        done = run("synth", *arguments, *options, status=0, program=program, NUMBA_CACHE_DIR=cache)
    return done.seconds, json.loads(done.out)["gates"]


def show(name: str, seconds: Sequence[float], gates: str) -> None:
    then, now = seconds
    print(
        f"{name}: {then:.2f} s then, {now:.2f} s now, ratio {now / then:.2f}; {gates}", flush=True
    )


def compare(name: str, programs: Sequence[Path], arguments: Arguments, repeats: int = 1) -> None:
    turns = [[synth(program, arguments) for program in programs] for _ in range(repeats)]
    seconds = [median(seconds for seconds, _ in runs) for runs in zip(*turns, strict=True)]
    show(name, seconds, " and ".join(f"{gates:,}" for _, gates in turns[0]) + " gates")


def published_cases(folders: Sequence[Path]) -> Iterator[Arguments]:
    """The first file with a function's name is taken. RevLib adds a number to the name."""
    files = [path for folder in folders for path in sorted(folder.iterdir())]
    fewest: dict[str, int] = {}
    results = (record.result for record in records.published() if not record.result.options)
    for each in sorted(results, key=lambda each: (each.lines, each.gates or 0)):
        lines, gates = each.lines or 0, each.gates or 0
        is_narrow = lines <= (each.inputs or 0) + (each.outputs or 0)
        if each.library == "mct" and is_narrow and gates < fewest.get(each.function, 1 << 60):
            fewest[each.function] = gates
            named = [x for x in files if each.function in (x.stem, x.stem.rpartition("_")[0])]
            if named:
                yield named[0], "--lines", str(lines), "--library", "mct"


def compare_suite(programs: Sequence[Path], cases: Sequence[Arguments]) -> None:
    def both(case: Arguments) -> list[tuple[float, int]]:
        return [synth(program, case) for program in programs]

    with ThreadPoolExecutor(_AT_ONCE) as pool:
        pairs = list(pool.map(both, cases))
    seconds = [sum(seconds for seconds, _ in runs) for runs in zip(*pairs, strict=True)]
    gates = geometric_mean(now[1] / then[1] for then, now in pairs)
    show(f"{len(cases)} published cases", seconds, f"{gates:.3f} of the gates in geometric mean")


def main(revision: str, folders: Sequence[Path], parts: Sequence[str], scratch: Path) -> None:
    earlier, suite = scratch / "source", scratch / "suite"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, earlier], check=True)
    commit = subprocess.check_output(["git", "rev-parse", revision], cwd=ROOT, text=True).strip()
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=earlier, check=True)
    programs = [install(earlier, scratch / "then"), install(ROOT, scratch / "now")]
    write_all(suite)

    def table(values: Sequence[int]) -> Path:
        path = scratch / "table.spec"
        path.write_text(spec.write(Function.from_permutation(values)))
        return path

    def timed(name: str, *arguments: str | Path) -> None:
        for program in programs:  # so that the kernels are cached
            synth(program, arguments)
        compare(name, programs, arguments, _REPEATS)

    compare("rd53, first run", programs, [suite / "rd53.pla"])
    if "small" in parts:
        timed("rd53", suite / "rd53.pla")
        timed("hwb5", suite / "hwb5.spec")
        timed("the PRESENT S-box", table(PRESENT))
    if "large" in parts:
        timed("hwb16, effort 0", table(hidden_weighted_bit(16)), "--effort", "0")
        compare("random 20-bit, effort 0", programs, [table(shuffled(20)), "--effort", "0"])
    if "suite" in parts:
        compare_suite(programs, list(published_cases([suite, *folders])))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.against", description=__doc__)
    parser.add_argument("revision")
    parser.add_argument("folders", nargs="*", type=Path, metavar="folder")
    parser.add_argument("--only", choices=PARTS, action="append", help="Run just this part.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        try:
            main(given.revision, given.folders, given.only or PARTS, Path(folder))
        except subprocess.CalledProcessError as error:
            sys.exit(f"could not install both revisions: {error}")
