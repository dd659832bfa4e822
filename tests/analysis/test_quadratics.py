import random

import pytest

import revtool
from revtool.analysis.simulation import quadratics
from revtool.model.line import unnamed_lines
from revtool.model.xag import Builder


def by_ors(builder, a, b):
    return builder.or_(builder.and_(a, b ^ 1), builder.and_(a ^ 1, b))


def by_nands(builder, a, b):
    both = builder.and_(a, b) ^ 1
    return builder.or_(builder.and_(a, both), builder.and_(b, both))


def carryless_product(bits, xor, by_branches=False):
    builder = Builder(2 * bits)
    sums = [0] * (2 * bits - 1)
    for i, a in enumerate(builder.inputs[:bits]):
        for k, b in enumerate(builder.inputs[bits:], i):
            if by_branches:
                added = xor(builder, sums[k], b)
                sums[k] = builder.or_(builder.and_(a, added), builder.and_(a ^ 1, sums[k]))
            else:
                sums[k] = xor(builder, sums[k], builder.and_(a, b))
    return builder.finish(sums)


@pytest.mark.parametrize(
    ("xor", "by_branches"), [(by_ors, False), (by_nands, False), (Builder.xor, True)]
)
def test_a_product_has_one_form_however_it_is_spelled(xor, by_branches):
    plain = quadratics.of_graph(carryless_product(12, Builder.xor))
    assert quadratics.Polynomials(24).partners(plain[1])[:3] == [1 << 13, 1 << 12, 0]
    assert quadratics.of_graph(carryless_product(12, xor, by_branches)) == plain


def test_a_rare_term_of_high_degree_is_not_overlooked():
    builder = Builder(60)
    rare = builder.xor(builder.inputs[0], builder.all_of(builder.inputs))
    assert quadratics.of_graph(builder.finish([rare])) is None


@pytest.mark.parametrize("extra", [[], [[]], [[3]], [[3, 50]]])
def test_wide_products_are_proved_or_told_apart(extra):
    draw, toffoli = random.Random(0), revtool.Gate.toffoli
    terms = [(draw.sample(range(80), 2), draw.randrange(80, 120)) for _ in range(2000)]
    gates = [toffoli(*term) for term in terms]
    other = [*draw.sample(gates, len(gates)), *(toffoli(controls, 99) for controls in extra)]
    mixing = [toffoli([a], b) for a, b in (draw.sample(range(120), 2) for _ in range(300))]
    one, two = (revtool.Circuit(unnamed_lines(120), x + mixing) for x in (gates, other))
    verdict = revtool.verify(one, two)
    assert verdict.proved != bool(extra)
    assert bool(verdict.counterexample) == bool(extra)
