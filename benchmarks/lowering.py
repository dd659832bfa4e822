"""T gates of `convert --library clifford+t`, against Qiskit's transpiler on as many qubits.

    python -m benchmarks.lowering FOLDER [NAME ...]

The folder holds RevLib's circuits. Both sides must keep the whole permutation, so Qiskit is told
that its qubits may start at anything.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path
from statistics import geometric_mean

import qiskit

import revtool
from benchmarks.process import run

TARGET = 0.8
BASIS = ["h", "s", "sdg", "t", "tdg", "x", "z", "cx", "cz"]
# ESOP-based circuits of one output and of many, a code, and adders that work in place.
CIRCUITS = (
    *("alu4_201", "co14_215", "max46_240", "misex1_241", "rd84_253", "sym10_262"),
    *("cycle10_2_110", "ham15_107", "plus63mod4096_163", "plus127mod8192_162"),
)


def in_clifford_t(circuit: qiskit.QuantumCircuit) -> qiskit.QuantumCircuit:
    return qiskit.transpile(
        circuit, basis_gates=BASIS, qubits_initially_zero=False, seed_transpiler=0
    )


def t_gates(circuit: qiskit.QuantumCircuit) -> int:
    return sum(circuit.count_ops().get(name, 0) for name in ("t", "tdg"))


def by_qiskit(path: Path, qubits: int) -> int:
    circuit, wider = revtool.to_qiskit(revtool.read(path)), qiskit.QuantumCircuit(qubits)
    wider.compose(circuit, range(circuit.num_qubits), inplace=True)
    return t_gates(in_clifford_t(wider))


def main(folder: Path, names: list[str], output: Path) -> None:
    print(f"| Circuit | Qubits | T gates | Qiskit {qiskit.__version__} | Ratio |")
    ratios = []
    for name in names:
        path = folder / f"{name}.real"
        ours = json.loads(
            run("convert", path, "--library", "clifford+t", "-o", output, "--json").out
        )
        theirs = by_qiskit(path, ours["qubits"])
        ratios.append(ours["t_gates"] / theirs)
        print(
            f"| {name} | {ours['qubits']} | {ours['t_gates']:,} | {theirs:,} | {ratios[-1]:.2f} |"
        )
    print(f"geometric mean {geometric_mean(ratios):.2f} (target {TARGET})")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    warnings.simplefilter("ignore", revtool.InputWarning)  # the slips of RevLib's headers
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), sys.argv[2:] or list(CIRCUITS), Path(scratch) / "out.qasm")
