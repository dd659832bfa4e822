"""Place stages on lines with no uncomputing: each product once, and garbage left where it falls.

A product needs no new line if it can go onto one that only its own stage still involves. So a
product that has no such line waits for as long as anything else can be done.

Cost: about linear in the terms.
"""

import math
import random
from collections import Counter, defaultdict
from heapq import heappop, heappush

from revtool.model.errors import FullError
from revtool.network.allocation import Frame, LineAllocator, Placement, Style
from revtool.network.stages import ONE, Product, Program, cone
from revtool.runtime import progress

Addend = tuple[int, Product | int]  # a stage, and a product or a node that is added to it


def place(
    program: Program, frame: Frame, style: Style, seed: int, most_gates: float = math.inf
) -> Placement:
    """Raises FullError if the lines or the gates do not suffice."""
    allocator, terms = LineAllocator(frame, style), _terms(program, random.Random(seed))
    reads = [{term} if isinstance(term, int) else set[int]().union(*term) for _, term in terms]
    reads = [nodes - {ONE} for nodes in reads]
    uses = Counter(node for nodes in reads for node in nodes)
    uses.update(literal >> 1 for literal in program.outputs)
    unfinished = Counter(stage for stage, _ in terms)
    readers: defaultdict[int, list[int]] = defaultdict(list)
    missing = [0] * len(terms)
    for i, nodes in enumerate(reads):
        for node in filter(unfinished.__contains__, nodes):
            readers[node].append(i)
            missing[i] += 1
    for node in range(1, program.inputs + 1):
        if not uses[node]:
            allocator.forget(node)

    ready = [(False, i) for i, count in enumerate(missing) if not count]  # and whether it waited
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    done: set[int] = set()
    while ready:
        has_waited, i = heappop(ready)
        stage, term = terms[i]
        if i in done:
            continue
        onto = program.sinks.get(stage, ())
        is_stuck = not (isinstance(term, int) or onto) and allocator.own_line(stage) is None
        if is_stuck and not has_waited and not _needs_a_line(program, stage, allocator):
            waiting[stage].append(i)
            heappush(ready, (True, i))
            continue
        if not len(done) % 4096:
            progress.report("placing on lines", len(done), len(terms))
        if len(allocator.gates) > most_gates:
            raise FullError
        done.add(i)
        uses.subtract(reads[i])
        last_uses = [node for node in reads[i] if not uses[node]]
        if isinstance(term, int):
            if onto:
                allocator.copy(term, onto)
            else:
                allocator.add(stage, [term])
            freed = [line for node in last_uses for line in allocator.forget(node)]
        else:
            freed = allocator.multiply(stage, term, last_uses, onto)
        owners = (
            node for x in freed if len(allocator.values[x]) == 1 for node in allocator.values[x]
        )
        for j in (j for node in (stage, *owners) for j in waiting.pop(node, ())):
            heappush(ready, (False, j))
        unfinished[stage] -= 1
        if style.is_plain and not unfinished[stage]:
            allocator.settle(stage)
        for j in () if unfinished[stage] else readers[stage]:
            missing[j] -= 1
            if not missing[j]:
                heappush(ready, (False, j))
    return allocator.finish(program.outputs)


def _needs_a_line(program: Program, stage: int, allocator: LineAllocator) -> bool:
    """Whether there is nothing to wait for, or many products to share a new line."""
    linear, products = program.stages[stage]
    return linear <= {ONE} or (len(products) > 1 and allocator.is_constant(stage))


def _terms(program: Program, draw: random.Random) -> list[Addend]:
    """Cone by cone, which keeps the users of a sum close together."""
    terms: list[Addend] = []
    operands = {node: stage.operands() for node, stage in program.stages.items()}
    roots = [literal >> 1 for literal in program.outputs]
    for nodes in (roots, *operands.values()):
        draw.shuffle(nodes)
    for node in cone(operands, [*roots, *program.sinks], ()):
        linear, products = program.stages[node]
        terms += [*((node, other) for other in sorted(linear)), *((node, x) for x in products)]
    return terms
