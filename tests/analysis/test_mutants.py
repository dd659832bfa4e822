"""No change to a circuit's file that changes its function may pass, on few lines or on many.

The judge is the slow checker in `support`. A wide circuit is a narrow one among further lines,
whose gates are too deep for decision diagrams, so the narrow one tells whether it has changed.
"""

import random
from dataclasses import replace

import pytest

from revtool.analysis.equivalence.checks import verify
from revtool.analysis.simulation.tabulate import function_of, permutation_of
from revtool.formats import real
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.line import Line
from tests import support
from tests.support import random_gate

WIDTH, FURTHER = 6, 58


def original(draw):
    constants, garbage = (draw.sample(range(WIDTH), 2) for _ in range(2))
    values = {i: draw.randrange(2) for i in constants}
    lines = (
        Line(f"l{i}", str(values.get(i, f"in{i}")), f"out{i}", values.get(i), i in garbage)
        for i in range(WIDTH)
    )
    lines = tuple(line._replace(output="g") if line.garbage else line for line in lines)
    return Circuit(lines, [random_gate(draw, WIDTH, draw.randrange(3)) for _ in range(25)])


def changing(circuit, changes):
    lines = (line._replace(**changes.get(i, {})) for i, line in enumerate(circuit.lines))
    return replace(circuit, lines=tuple(lines))


def exchanging(*fields):
    def mutate(circuit, draw):
        values = [[getattr(line, x) for x in fields] for line in circuit.lines]
        i = draw.randrange(WIDTH)
        j = draw.choice([j for j in range(WIDTH) if values[j] != values[i]])
        taken = [{x: getattr(circuit.lines[k], x) for x in fields} for k in (j, i)]
        return changing(circuit, dict(zip((i, j), taken, strict=True)))

    return mutate


def other_constant(circuit, draw):
    i = draw.choice([i for i in range(WIDTH) if i not in circuit.input_lines])
    return changing(circuit, {i: {"constant": 1 - circuit.lines[i].constant}})


def one_more_constant(circuit, draw):
    return changing(circuit, {draw.choice(circuit.input_lines): {"constant": 0}})


def one_more_garbage(circuit, draw):
    return changing(circuit, {draw.choice(circuit.output_lines): {"garbage": True}})


def exchanged_in_capitals(circuit, draw):
    i, j = draw.sample(circuit.output_lines, 2)
    return changing(circuit, {i: {"output": f"OUT{j}"}, j: {"output": f"Out{i}"}})


def one_moved_and_one_renamed(circuit, draw):
    i, j = draw.sample(circuit.output_lines, 2)
    return changing(circuit, {i: {"output": f"out{j}"}, j: {"output": f"was_out{i}"}})


def other_gates(circuit, draw):
    gates, at = list(circuit.gates), draw.randrange(len(circuit.gates))
    new = [random_gate(draw, WIDTH, draw.randrange(WIDTH))]
    gates[at : at + 2] = draw.choice([[], new, new + gates[at : at + 2], gates[at : at + 2][::-1]])
    return circuit.with_gates(gates)


MUTATIONS = {
    "input labels": exchanging("input"),
    "output labels": exchanging("output"),
    "constant marks": exchanging("constant"),
    "garbage marks": exchanging("garbage"),
    "inputs": exchanging("input", "constant"),
    "outputs": exchanging("output", "garbage"),
    **{
        each.__name__: each
        for each in (
            *(other_constant, one_more_constant, one_more_garbage),
            *(exchanged_in_capitals, one_moved_and_one_renamed, other_gates),
        )
    },
}


def meaning(circuit):
    """The kept outputs by name, for each assignment to the inputs by name."""
    names = [line.input for line in circuit.lines if line.constant is None]
    return {
        frozenset(zip(names, word, strict=True)): {
            name.lower().removeprefix("was_"): bit for name, bit in outputs.items()
        }
        for word, outputs in zip(support.words(len(names)), support.behaviour(circuit), strict=True)
    }


def widened(circuit):
    draw = random.Random(0)
    further = [random_gate(draw, FURTHER, 2) for _ in range(300)]
    further = [support.Gate(*(mask << WIDTH for mask in gate[:3])) for gate in further]
    lines = (*circuit.lines, *(Line(f"w{i}", f"w{i}", f"w{i}") for i in range(FURTHER)))
    return Circuit(lines, [*further[:150], *circuit.gates, *further[150:]])


def passes(circuit, reference):
    try:
        found = verify(real.read(real.write(circuit), lambda *_: None), reference).counterexample
    except InputError:
        return False
    assert found is None or found.expected != found.actual
    return found is None


@pytest.mark.slow
@pytest.mark.parametrize("name", MUTATIONS)
@pytest.mark.parametrize("is_wide", [False, True])
def test_no_changed_function_passes(name, is_wide):
    changed = 0
    for seed in range(4 if is_wide else 40):
        draw = random.Random(f"{name} {seed}")
        circuit = original(draw)
        mutant = MUTATIONS[name](circuit, draw)
        is_same = meaning(mutant) == meaning(circuit)
        changed += not is_same
        if is_wide:
            assert passes(widened(mutant), widened(circuit)) == is_same, seed
            continue
        assert passes(mutant, circuit) == passes(circuit, mutant) == is_same, seed
        for reference in (function_of(circuit), permutation_of(circuit)):
            assert passes(mutant, reference) == is_same, seed
    assert changed
