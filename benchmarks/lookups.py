"""Look-ups in random tables: T gates against qubits beside Qualtran's, and the time of large ones.

    pip install qualtran
    python -m benchmarks.lookups docs/lookup.svg

Both tools add the row to the outputs, leave no junk, and erase their ANDs by measuring them.
"""

import json
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from random import Random

from qualtran import Bloq
from qualtran.bloqs.data_loading import QROM, SelectSwapQROM
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from benchmarks.process import Run, run
from benchmarks.quantum import MEASURED, TOFFOLIS
from revtool.draw.curve import Series, as_svg
from revtool.pipeline.tradeoff import unbeaten

BITS, WIDTH = 10, 8
QUBITS = (18, 20, 22, 24, 27, 29, 35, 44, 50, 81, 143)

SOURCE = """from random import Random
from revtool import UInt
ROWS = Random(0).choices(range(1 << {1}), k=1 << {0})
def row(address: UInt[{0}]) -> UInt[{1}]:
    return ROWS[address]
"""


def oracle(folder: Path, bits: int, width: int, *options: str) -> Run:
    (source := folder / "table.py").write_text(SOURCE.format(bits, width))
    return run("synth", source, "--oracle", "-o", folder / "out.qasm", "--json", *options)


def point(bloq: Bloq) -> tuple[int, int]:
    t_gates = get_cost_value(bloq, QECGatesCost()).total_t_count()
    return int(get_cost_value(bloq, QubitCount())), int(t_gates)


def picture(folder: Path) -> str:
    rows, sizes = Random(0).choices(range(1 << WIDTH), k=1 << BITS), {"target_bitsizes": (WIDTH,)}
    runs = [oracle(folder, BITS, WIDTH, *MEASURED, "--lines", str(most)) for most in QUBITS]
    ours = [(x["qubits"], x["t_gates"]) for x in (json.loads(each.out) for each in runs)]
    swapping = [
        point(
            SelectSwapQROM.build_from_data(
                rows, log_block_sizes=(k,), use_dirty_ancilla=False, **sizes
            )
        )
        for k in range(1, 5)
    ]
    series = [
        Series("revtool", [ours[i] for i in unbeaten(ours)]),
        Series(
            f"Qualtran {version('qualtran')}: QROM", [point(QROM.build_from_data(rows, **sizes))]
        ),
        Series("SelectSwapQROM", swapping),
    ]
    print(*series, sep="\n", flush=True)
    return as_svg(
        f"{len(rows):,} rows of {WIDTH} bits", "T gates", series[0], series[1], series[2], "qubits"
    )


def main(folder: Path, path: Path) -> None:
    path.write_text(picture(folder))
    for bits, width, lines in ((12, 16, "any"), (16, 16, "any"), (16, 16, "min"), (16, 32, "any")):
        got = json.loads((done := oracle(folder, bits, width, *TOFFOLIS, "--lines", lines)).out)
        figures = ", ".join(f"{got[name]:,} {name}" for name in ("lines", "toffolis", "cnots"))
        print(f"2^{bits} x {width}: {figures}; {done}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), Path(sys.argv[1]))
