import pytest
from hypothesis import given

import revtool
from revtool.analysis.costs import measure
from revtool.model.depth import depth_of
from revtool.model.pins import WideGates, pins_of
from tests.support import circuits, paper_circuit


@given(circuits())
def test_a_weighted_depth_is_the_heaviest_chain(circuit):
    chains = []
    for gate in circuit.gates:
        lines = gate.targets | gate.controls
        before = max((n for n, other in chains if other & lines), default=0)
        chains.append((before + gate.size // 3, lines))
    for gates in (circuit.gates, WideGates(pins_of(circuit.gates))):
        assert depth_of(gates, lambda gate: gate.size // 3) == max(chains, default=[0])[0]


def test_a_cnot_joins_two_paths_but_adds_no_toffoli_depth():
    apart, joined = (
        measure(paper_circuit(6, f"T(a,b:c) {between} T(d,e:f)")) for between in ("", "T(c:d)")
    )
    assert (apart.toffoli_depth, joined.toffoli_depth, joined.depth) == (1, 2, 3)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("f.qasm", "qreg q[2]; t q[0]; t q[1]; cx q[0],q[1]; tdg q[0]; cx q[0],q[1]; tdg q[1];"),
        ("f.qc", ".v a b\nBEGIN\nT a\nT b\ntof a b\nT* a\ntof a b\nT* b\nEND\n"),
    ],
)
def test_stats_gives_the_t_depth_of_the_file(name, text, tmp_path):
    (path := tmp_path / name).write_text(text)
    figures = revtool.stats(revtool.read(path))
    assert (figures["t_depth"], figures["toffoli_depth"]) == (3, 0)
