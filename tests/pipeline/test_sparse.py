"""Tables that give few of their rows."""

import random

import pytest

import revtool
from revtool.embedding.line_limit import fewest_lines
from revtool.formats import pla
from revtool.methods.benes import routing
from tests.support import no_warning


def partial(inputs, rows):
    body = "".join(f"{x:0{inputs}b} {word}\n" for x, word in rows.items())
    outputs = len(next(iter(rows.values())))
    return pla.read(f".i {inputs}\n.o {outputs}\n.type fr\n{body}", no_warning)


@pytest.mark.parametrize("lines", [None, "min"])
@pytest.mark.parametrize("effort", [0, 1])
def test_only_the_given_rows_are_routed(monkeypatch, lines, effort):
    plans = routing.plans

    def counted(routes, settings):
        assert len(routes.starts) == 20
        return plans(routes, settings)

    monkeypatch.setattr(routing, "plans", counted)
    encoder = partial(20, {1 << i: f"{i:05b}" for i in range(20)})
    circuit = revtool.synthesize(encoder, lines=lines, effort=effort)
    assert [circuit.evaluate(1 << i) for i in range(20)] == list(range(20))
    assert len(circuit.gates) <= 12


@pytest.mark.parametrize("method", ["auto", "benes", "esop", "search"])
@pytest.mark.parametrize(("inputs", "outputs"), [(5, 5), (13, 3), (13, 14), (6, 70)])
def test_every_method_fits_the_given_rows_on_the_fewest_lines(method, inputs, outputs):
    draw = random.Random(inputs + outputs)
    words = ["".join(draw.choices("0011~", k=outputs)) for _ in range(4)]
    rows = {x: draw.choice(words) for x in draw.sample(range(1 << inputs), 9)}
    method = method if outputs < 62 else "esop"
    circuit = revtool.synthesize(partial(inputs, rows), method=method, lines="min", effort=0)
    for x, word in rows.items():
        value = f"{circuit.evaluate(x):0{outputs}b}"
        assert all(wanted in ("~", bit) for wanted, bit in zip(word, value, strict=True))


def test_free_rows_need_no_line():
    assert fewest_lines(partial(14, {0: "0" * 14, 1: "0" * 14, 2: "1" * 14})) == 15
    assert fewest_lines(partial(14, {0: "0" * 14, 1: "0" * 13 + "~"})) == 14
