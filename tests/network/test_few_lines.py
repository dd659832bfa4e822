import random
from itertools import pairwise

import pytest

import revtool
from revtool.model.errors import VerificationError
from revtool.model.xag import Builder
from revtool.network import borrowing, layering
from revtool.network.absorbing import absorbed
from revtool.network.atoms import atoms_of
from revtool.network.balancing import with_balanced_products
from tests.network.graphs import assert_oracle, deep_graph


def test_products_go_onto_the_inputs():
    shells = {graph: shell for graph in map(deep_graph, range(400)) if (shell := absorbed(graph))}
    assert len(shells) > 20
    for graph, shell in shells.items():
        gates, _, width = layering.place(atoms_of(shell.rest), 200, layering.Sinks.ASIDE, True)
        assert shell.rest.ands < graph.ands
        assert_oracle(shell.around(gates), width, graph)


@pytest.mark.parametrize("work", [0, 1, 4])
@pytest.mark.parametrize("long_sum", [2, 24])
def test_any_graph_fits_on_three_borrowed_lines(work, long_sum):
    graphs = [x for x in map(deep_graph, range(60)) if 3 <= x.ands <= 9]
    assert len(graphs) > 5
    for graph in graphs:
        atoms = atoms_of(with_balanced_products(graph), long_sum)
        assert_oracle(borrowing.place(atoms, 10 + work), 10 + work, graph)


@pytest.mark.parametrize("name", ["product_onto", "sum_onto"])
@pytest.mark.parametrize("work", [0, 2])
def test_the_proof_of_borrowing_sees_a_missing_gate(name, work, monkeypatch):
    builder = Builder(5)
    a, b, c, d, e = builder.inputs
    both = builder.and_(builder.xor(builder.and_(a, b), e), builder.and_(c, d))
    honest = getattr(borrowing, name)
    monkeypatch.setattr(borrowing, name, lambda *given: honest(*given)[1:])
    with pytest.raises(VerificationError):
        borrowing.place(atoms_of(builder.finish([both, a, b])), 8 + work)


def corrector(bits=24, checks=5):
    """Mends one wrong bit of a word, where the first input allows that."""
    builder = Builder(1 + checks + bits)
    enable, *rest = builder.inputs
    codes, word = random.Random(0).sample(range(1, 1 << checks), bits), rest[checks:]
    syndrome = [
        builder.sum_of(
            [
                builder.and_(enable, rest[k]),
                *(x for x, c in zip(word, codes, strict=True) if c >> k & 1),
            ]
        )
        for k in range(checks)
    ]
    hits = (builder.all_of(x ^ ~code >> k & 1 for k, x in enumerate(syndrome)) for code in codes)
    return revtool.Function.from_xag(builder.finish(map(builder.xor, word, hits)))


@pytest.mark.slow
def test_a_wide_oracle_is_refused_on_no_number_of_lines():
    counts = []
    for work in (0, 1, 3, 8):
        options = {"library": "nct", "objective": "toffoli", "effort": 0}
        circuit = revtool.synthesize(corrector(), oracle=True, lines=54 + work, **options)
        assert circuit.report.verdict.proved
        assert len(circuit.lines) <= 54 + work
        counts.append(revtool.stats(circuit)["gates_by_size"]["t3"])
    assert all(b <= a <= 5 * b for a, b in pairwise(counts))
