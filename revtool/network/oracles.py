"""Place a graph as an oracle, which adds its outputs to given lines and clears all the others.

A product that no other product depends on goes straight onto the outputs, so it takes one gate and
no line. Every other is computed and uncomputed (Meuli et al., "The role of multiplicative
complexity in compiling low T-count oracle circuits", 2019).

Cost: that of placing.
"""

from collections import defaultdict
from collections.abc import Sequence

from revtool.network import placing
from revtool.network.allocation import Frame, Placement, Style
from revtool.network.stages import Program, Stage, cone, form_of


def with_sinks(program: Program, lines: Sequence[int]) -> Program:
    """With no outputs, but a sink for each term that must be added to their lines."""
    stages = program.stages
    factors = (x for stage in stages.values() for each in stage.products for y in each for x in y)
    inner = set(cone({node: stage.operands() for node, stage in stages.items()}, factors, ()))
    onto: defaultdict[int, set[int]] = defaultdict(set)
    for line, literal in zip(lines, program.outputs, strict=True):
        for node in form_of(literal):
            onto[node] ^= {line}
    terms: list[tuple[set[int], Stage]] = []
    for node in reversed([node for node in stages if node not in inner]):
        reached = onto.pop(node, set())
        terms += ((reached, Stage(frozenset(), (each,))) for each in stages[node].products)
        for other in stages[node].linear:
            onto[other] ^= reached
    terms += ((reached, Stage(frozenset({node}), ())) for node, reached in onto.items())
    # Line by line, so that values are soon done with, and gates on one target share T gates.
    ordered = sorted(((sorted(x), stage.operands(), stage) for x, stage in terms if x), key=_place)
    sinks = dict(enumerate(ordered, 1 + max(stages, default=program.inputs)))
    return Program(
        program.inputs,
        {node: stage for node, stage in stages.items() if node in inner}
        | {node: stage for node, (_, _, stage) in sinks.items()},
        (),
        {node: tuple(reached) for node, (reached, _, _) in sinks.items()},
    )


def _place(term: tuple[list[int], list[int], Stage]) -> tuple[list[int], list[int]]:
    return term[0], term[1][::-1]


def products(program: Program) -> int:
    """The gates that they take, if each is computed just once."""
    stages = program.stages.items()
    return sum(len(stage.products) * (2 - (node in program.sinks)) for node, stage in stages)


def mirrored(program: Program, frame: Frame, style: Style, seed: int) -> Placement:
    """Placed as if garbage were allowed, and then run backwards but for the sinks."""
    gates, _, width = placing.place(program, frame, style, seed)
    outputs = {line for lines in program.sinks.values() for line in lines}
    while gates and gates[-1].targets[0] not in outputs:
        gates.pop()
    return Placement(gates + [x for x in reversed(gates) if x.targets[0] not in outputs], [], width)
