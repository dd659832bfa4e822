import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from revtool.analysis.equivalence.rewrites import Rewrites
from revtool.model.table import Table
from revtool.model.xag import Builder, Xag
from revtool.network.rewriting import Prices, optimized
from tests.support import netlists, random_netlist, rows_of

FEW_ANDS = Prices(24, 1)


@settings(max_examples=150)
@given(netlists(8, 120), st.sampled_from([FEW_ANDS, Prices(2, 2)]), st.booleans())
def test_the_function_stays_and_the_price_does_not_rise(netlist, prices, is_whole):
    result = optimized(netlist, netlist.tabulate() if is_whole else None, prices, 2000, 0)
    assert rows_of(result) == rows_of(netlist)
    assert prices.total(result) <= prices.total(netlist)


@given(st.integers(0, 0xFFFF))
def test_four_inputs_take_at_most_three_ands(ones):
    builder = Builder(4)
    level = [ones >> row & 1 for row in range(16)]
    for select in builder.inputs:
        level = [builder.mux(select, *level[i : i + 2]) for i in range(0, len(level), 2)]
    assert optimized(builder.finish(level), None, FEW_ANDS, 300, 0).ands <= 3


def test_a_majority_of_ands_and_ors_takes_one_and():
    builder = Builder(3)
    pairs = (builder.and_(a, b) for a, b in ((2, 4), (2, 6), (4, 6)))
    assert optimized(builder.finish([builder.any_of(pairs)]), None, FEW_ANDS, 0, 0).ands == 1


@pytest.mark.parametrize(("rows", "ands"), [("0001", 1), ("00-1", 0)])
def test_dont_cares_are_used(rows, ands):
    builder = Builder(2)
    netlist = builder.finish([builder.and_(2, 4)])
    assert optimized(netlist, Table.from_rows(rows), FEW_ANDS, 200, 0).ands == ands


@given(netlists(30, 200))
def test_the_checker_follows_every_turn(netlist):
    checker = Rewrites(netlist)
    assert checker.lead_to(optimized(netlist, None, FEW_ANDS, 3000, 0, checker))


def test_the_checker_takes_no_wrong_graph_whatever_the_certificate_says():
    draw, refused = random.Random(0), 0

    class Spoiling(Rewrites):
        def add(self, old, new, certificate):
            nonlocal refused
            for _ in range(20 * bool(len(new.nodes))):
                nodes, all_nodes = new.nodes.copy(), certificate.nodes.copy()
                at, column = draw.randrange(len(nodes)), draw.randrange(3)
                nodes[at, column] ^= 1
                all_nodes[certificate.kept[at], column] ^= draw.random() < 0.8
                super().add(old, new._replace(nodes=nodes), certificate._replace(nodes=all_nodes))
                spoiled = Xag(
                    new.inputs, tuple(map(tuple, nodes.tolist())), tuple(new.outputs.tolist())
                )
                if spoiled.tabulate() != self.start.tabulate():
                    assert not self.lead_to(spoiled)
                    refused += 1
            super().add(old, new, certificate)

    for _ in range(20):
        netlist = random_netlist(draw, 9, 80, 5)
        optimized(netlist, None, FEW_ANDS, 300, 0, Spoiling(netlist))
    assert refused > 500
