"""Public files, from the folder that REVTOOL_CORPUS names. docs/architecture.md has its layout."""

import os
import random
import re
import warnings
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import random_statevector

import revtool
from revtool.analysis.costs import measure
from revtool.analysis.equivalence.checks import verify
from revtool.formats import files, pla, real, tfc
from revtool.model.labels import garbage_by_labels

CORPUS = Path(os.environ.get("REVTOOL_CORPUS", ""))
pytestmark = pytest.mark.skipif(not CORPUS.name, reason="REVTOOL_CORPUS is not set")


@cache
def read(path):
    with warnings.catch_warnings(action="ignore"):
        return files.read(str(path))


def circuits():
    return sorted(CORPUS.glob("revlib-real/*.real"))


def function_for(path):
    name = re.sub(r"(-v\d|-bdd)?_\d+$", "", path.stem)
    return next(CORPUS.glob(f"revlib-pla/{name}_[0-9]*.pla"), None)


@pytest.mark.slow
def test_every_file_reads():
    folders = ("revlib-pla", "revlib-real", "revlib-spec", "espresso")
    assert len([read(path) for name in folders for path in CORPUS.glob(f"{name}/*")]) == 480


@pytest.mark.slow
@pytest.mark.parametrize("module", [real, tfc])
def test_every_circuit_survives_a_round_trip(module):
    for path in circuits():
        assert module.read(module.write(read(path)), lambda *_: None) == read(path), path


def test_every_espresso_example_survives_a_round_trip():
    for path in CORPUS.glob("espresso/*"):
        assert pla.read(pla.write(read(path)), lambda *_: None) == read(path), path


def test_the_stated_quantum_costs():
    right = []
    for path in circuits():
        if stated := re.search(r"quantum costs: (\d+)", path.read_text("utf-8", "replace"), re.I):
            right.append(measure(read(path)).quantum_cost == int(stated[1]))
    assert (sum(right), len(right)) == (266, 274)


def test_the_mirrored_files_are_found():
    marks = [read(path).lines for path in circuits() if "tfc2real" in path.read_text("latin-1")]
    assert sum(garbage_by_labels(lines) != lines for lines in marks) == 76


def test_circuits_against_their_functions():
    # These have another function under the same name, or lack some of its outputs.
    unrelated = {"alu_318", "alu_319", "apex5_290", "cps_292", "frg2_297"}
    pairs = [(path, function_for(path)) for path in circuits() if path.stem not in unrelated]
    rejected = {
        path.stem
        for path, function in pairs
        if function and verify(read(path), read(function), any_order=True).counterexample
    }
    assert rejected == {
        *("ex3_228", "sf_276", "urf4_187", "mini-alu_167"),
        *("4gt4-v0_78", "4gt4-v0_79", "4gt4-v0_80"),
        *("aj-e11_165", "aj-e11_168", "mod5adder_128", "mod5adder_129"),
    }


def test_the_graphs_passes_shrink_urf2():
    circuit = read(CORPUS / "revlib-real" / "urf2_152.real")
    assert len(revtool.optimize(circuit, passes="useless,templates", library="mpmct").gates) <= 3232


@pytest.mark.parametrize("folder", ["feynman", "qx", "qasmbench", "bristol", "iwls", "iscas85"])
def test_every_file_of_a_published_set_reads(folder):
    paths = [x for x in (CORPUS / folder).iterdir() if not x.name.startswith("LICENSE")]
    assert paths
    assert all(revtool.stats(read(path)) for path in paths)


def in_qiskit(path):
    """With the qubits in revtool's order, and without revtool's readers."""
    if path.suffix == ".qasm":
        return QuantumCircuit.from_qasm_file(path).remove_final_measurements(inplace=False)
    rows = [row.split() for row in path.read_text().splitlines() if row.split()]
    names = next(row[1:] for row in rows if row[0] == ".v")[::-1]
    source = QuantumCircuit(len(names))
    for name, *lines in rows[rows.index(["BEGIN"]) + 1 : rows.index(["END"])]:
        gate = {"H": "h", "X": "x", "tof": "cx", "Z": "ccz", "Zd": "ccz"}[name]
        getattr(source, gate)(*map(names.index, lines))
    return source


@pytest.mark.parametrize(
    "name",
    [
        *(f"feynman/{x}" for x in ("mod5_4.qc", "hwb6.qc", "mod_mult_55.qc", "vbe_adder_3.qasm")),
        *("qx/3_17_13.qasm", "qx/rd53_135.qasm", "qasmbench/adder_n10.qasm"),
    ],
)
def test_a_quantum_benchmark_moves_amplitudes_as_its_toffoli_gates_do(name):
    # Inverting twice drops the marks of constants and garbage, so every line can be set and read.
    source, circuit = in_qiskit(CORPUS / name), read(CORPUS / name).inverse().inverse()
    start = random_statevector(1 << source.num_qubits, seed=0)
    end = start.evolve(source).data
    for row in random.Random(0).sample(range(len(end)), 32):
        assert end[circuit.evaluate(row)] == pytest.approx(start.data[row])


def test_bristol_circuits_add_multiply_and_encrypt():
    def value(name, *words):
        width = len((function := read(CORPUS / "bristol" / name)).inputs) // len(words)
        return function(sum(x << k * width for k, x in enumerate(words)), bit_order="lsb")

    a, b = 0x9E3779B97F4A7C15, 0xD1B54A32D192ED03
    assert value("adder64.txt", a, b) == (a + b) % 2**64
    assert value("mult64.txt", a, b) == a * b % 2**64
    # This is the example of FIPS 197, appendix C.1.
    key, plain = 0x000102030405060708090A0B0C0D0E0F, 0x00112233445566778899AABBCCDDEEFF
    assert value("aes_128.txt", key, plain) == 0x69C4E0D86A7B0430D8CDB78070B4C55A


def test_the_iwls_majority_is_one():
    function = read(CORPUS / "iwls/ex10.truth")
    assert [function(x) for x in range(32)] == [int(x.bit_count() > 2) for x in range(32)]


def test_the_smallest_iscas_netlist_is_its_six_nand_gates():
    function = read(CORPUS / "iscas85/c17.bench")
    for row, (a, b, c, d, e) in enumerate(product((0, 1), repeat=5)):
        shared = b and not (c and d)
        assert function(row) == 2 * bool(shared or (a and c)) + bool(
            shared or (e and not (c and d))
        )
