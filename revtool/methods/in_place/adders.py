"""See that a run of XORs is an addition, however a netlist has spelled its carries.

The lines that change are the register that is added to. Each bit of a sum depends on the bits below
it, which gives their order. Setting one line to 1, and the rest to 0, shows the weight of that line
in the sum. The sum with those weights is a guess, which is then proved equal to the graph.

Cost: one simulation with a pattern for each line, and the proof if there is a guess.
"""

from revtool.analysis.equivalence import provers
from revtool.analysis.simulation import patterns
from revtool.methods.in_place.blocks import Sum, Term
from revtool.model.bits import mask_of, ones
from revtool.model.xag import FALSE, Builder, Xag
from revtool.words.operations import sums

_FEWEST_BITS = 4  # A narrower register gains nothing from an adder's circuit.


def as_sum(graph: Xag) -> Sum | None:
    """The sum that `graph` computes in place, if that can be proved.

    Output i of the graph is the last value of line i. The first term of the sum is the register.
    """
    builder = Builder(graph.inputs)
    changed = [i for i, line in enumerate(builder.inputs) if graph.outputs[i] != line]
    if len(changed) < _FEWEST_BITS or not graph.ands:
        return None
    supports, mask = _supports(graph), mask_of(changed)
    register = sorted(changed, key=lambda i: (supports[graph.outputs[i] >> 1] & mask).bit_count())
    if not (guess := _guess(graph, register)):
        return None
    weighted = [each for term in guess.terms for each in sums.weighted(term.bits, term.factor)]
    total = sums.total(builder, weighted, len(register), guess.constant)
    ends = dict(enumerate(builder.inputs)) | dict(zip(register, total, strict=True))
    answer = provers.between_graphs(graph, builder.finish(ends.values()), True)
    return guess if answer and not answer[0] else None


def _supports(graph: Xag) -> list[int]:
    """For each node, the mask of the inputs that it reads."""
    masks = [0, *(1 << i for i in range(graph.inputs))]
    for _, a, b in graph.nodes:
        masks.append(masks[a >> 1] | masks[b >> 1])
    return masks


def _guess(graph: Xag, register: list[int]) -> Sum | None:
    """The sum that the weights suggest, if it is ±register ± (number + carry) + constant."""
    count, modulus, inputs = graph.inputs, 1 << len(register), Builder(graph.inputs).inputs
    ends = graph.evaluate([1 << i for i in range(count)], ones(count + 1))[0]
    constant, *values = patterns.signals_of([ends[i] for i in register], count + 1)
    weights = {i: (value - constant) % modulus for i, value in enumerate(reversed(values))}
    register_weights = [weights.pop(i) for i in register]
    factor = 1 if register_weights[0] == 1 else -1
    if register_weights != [(factor << i) % modulus for i in range(len(register))]:
        return None
    for sign in (1, -1):
        weighted = [(inputs[i], sign * weight % modulus) for i, weight in weights.items() if weight]
        if any(weight.bit_count() > 1 for _, weight in weighted):
            continue
        columns, _ = sums.in_columns(weighted, len(register), 0)
        if len(columns[0]) <= 2 and all(len(column) <= 1 for column in columns[1:]):
            terms = [Term(tuple(inputs[i] for i in register), factor)]
            terms.append(Term(tuple(column[0] if column else FALSE for column in columns), sign))
            terms += (Term((carry,), sign) for carry in columns[0][1:])
            return Sum(tuple(terms), constant, modulus, (0,))
    return None
