"""Public files, from the folder that REVTOOL_CORPUS names. docs/architecture.md has its layout."""

import os
import re
import warnings
from functools import cache
from pathlib import Path

import pytest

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


def test_every_file_reads():
    folders = ("revlib-pla", "revlib-real", "revlib-spec", "espresso")
    assert len([read(path) for name in folders for path in CORPUS.glob(f"{name}/*")]) == 480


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
