"""Arithmetic in place from Python functions, against Qualtran and Qiskit's own adders.

    pip install qualtran qiskit
    python -m benchmarks.arithmetic

revtool gets no more qubits than the other tool takes. Qualtran erases its ANDs by measuring them,
and Qiskit does not, so revtool gets `--measure` only against Qualtran.
"""

import json
import tempfile
from importlib.metadata import version
from pathlib import Path

import qiskit
from qiskit import synthesis
from qualtran import QUInt
from qualtran.bloqs.arithmetic import Add, AddK, CAdd
from qualtran.bloqs.mod_arithmetic import CModMulK, ModAdd
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from benchmarks import programs
from benchmarks.lowering import in_clifford_t, t_gates
from benchmarks.process import Run, run
from benchmarks.programs import K, N

WIDTH = 32
CONTROLLED = ("--controls", "1")


def clean(output: Path, name: str, *options: str) -> Run:
    return run("synth", f"{programs.__file__}:{name}", "--clean", "-o", output, "--json", *options)


def within(qubits: int, output: Path, name: str, *options: str) -> dict[str, int]:
    done = clean(output, name, "--library", "clifford+t", "--lines", str(qubits), *options)
    return dict(json.loads(done.out))


def print_row(name: str, *figures: int) -> None:
    print(f"| {name} | {' | '.join(f'{each:,}' for each in figures)} |", flush=True)


def against_qualtran(output: Path) -> None:
    print(f"| Qualtran {version('qualtran')} | T gates | Qubits | revtool's T gates | Qubits |")
    for bloq, name, options in (
        (Add(QUInt(WIDTH)), "add", ()),
        (CAdd(QUInt(WIDTH)), "add", CONTROLLED),
        (AddK(QUInt(WIDTH), K), "add_constant", ()),
        (ModAdd(WIDTH, N), "add_modulo", ()),
        (CModMulK(QUInt(WIDTH), K, N), "times_constant", CONTROLLED),
    ):
        count = int(get_cost_value(bloq, QECGatesCost()).total_t_count())
        qubits = int(get_cost_value(bloq, QubitCount()))
        ours = within(qubits, output, name, "--measure", *options)
        print_row(type(bloq).__name__, count, qubits, ours["t_gates"], ours["qubits"])


def against_qiskit(output: Path) -> None:
    columns = "T gates | CNOTs | Depth | Qubits |"
    print(f"| Qiskit {qiskit.__version__} | {columns} revtool's {columns}")
    for adder, options, name in (
        (synthesis.adder_modular_v17, (), "add"),
        (synthesis.adder_ripple_c04, ("fixed",), "add"),
        (synthesis.adder_ripple_v95, ("fixed",), "add"),
        (synthesis.adder_ripple_r25, (), "add_with_carry"),
    ):
        theirs = in_clifford_t(adder(WIDTH, *options))
        figures = t_gates(theirs), theirs.count_ops()["cx"], theirs.depth(), theirs.num_qubits
        ours = within(theirs.num_qubits, output, name)
        print_row(
            adder.__name__, *figures, *(ours[x] for x in ("t_gates", "cnots", "depth", "qubits"))
        )
    fourier = qiskit.transpile(
        synthesis.adder_qft_d00(WIDTH, "fixed"), basis_gates=["cx", "h", "rz"], seed_transpiler=0
    )
    print(f"adder_qft_d00, in rotations: {dict(fourier.count_ops())}, depth {fourier.depth()}")


def wide(output: Path) -> None:
    for name, options, target in (
        ("wide_add", (), "10 s"),
        ("wide_times_constant", CONTROLLED, "120 s, 2 GB"),
    ):
        done = clean(output, name, "--library", "nct", *options)
        ours = json.loads(done.out)
        print(f"{name}: {ours['toffolis']:,} Toffolis on {ours['lines']:,} lines; ", end="")
        print(f"{done} (target {target})", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        against_qualtran(Path(scratch, "out.qasm"))
        against_qiskit(Path(scratch, "out.qasm"))
        wide(Path(scratch, "out.real"))
