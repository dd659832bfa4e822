"""The steps that overwrite values, and the proof that they come to the whole function."""

from collections.abc import Sequence
from typing import NamedTuple

from revtool.analysis.equivalence.checks import fault
from revtool.methods.in_place.blocks import Block, Choice, Lookup, Network, Sum
from revtool.model.xag import FALSE, Builder, Xag


class Logic(NamedTuple):
    """A graph whose inputs are these lines."""

    lines: tuple[int, ...]
    graph: Xag


class Updates(NamedTuple):
    """Additions of one bit to one line after another. `logic` gives the end of each line.

    `addends` has an output for each update. Its inputs are the lines at the start, and then the
    line of each update just after it.
    """

    logic: Logic
    targets: tuple[int, ...]  # as places among the lines
    addends: Xag


class Permute(NamedTuple):
    """A bijection that is affine or has few lines. `logic` gives the end of each line."""

    logic: Logic
    block: Block | None = None


class Accumulate(NamedTuple):
    """A sum takes the place of one of its terms."""

    lines: tuple[int, ...]
    block: Block
    target: int  # the term
    others: tuple[Logic, ...]  # the literals of each other term


class Branch(NamedTuple):
    lines: tuple[int, ...]  # of the results
    block: Block
    test: Logic
    then: Sequence["Step"]
    otherwise: Sequence["Step"]


Step = Updates | Permute | Accumulate | Branch


def adding(logic: Logic, lines: Sequence[int]) -> Updates:
    """The step that adds the outputs of the logic to these other lines."""
    count, width = len(logic.lines), len(logic.lines) + len(lines)
    whole, addends = Builder(width), Builder(width + len(lines))
    values = whole.include(logic.graph, whole.inputs[:count])
    ends = whole.finish([*whole.inputs[:count], *map(whole.xor, whole.inputs[count:], values)])
    own = addends.finish(addends.include(logic.graph, addends.inputs[:count]))
    return Updates(Logic((*logic.lines, *lines), ends), tuple(range(count, width)), own)


def check_aside(steps: Sequence[Step], outputs: Logic, network: Network, width: int) -> None:
    """The lines after the inputs start at 0. After the steps, the logic must give the outputs."""
    start = [*network.inputs, *[FALSE] * (width - len(network.inputs))]
    state = _followed(steps, start, network)
    if network.builder.include(outputs.graph, (state[x] for x in outputs.lines)) != [
        *network.outputs
    ]:
        raise fault()


def check(steps: Sequence[Step], network: Network, first_line: int) -> None:
    """Follow the literal on each line through the steps. Each line must end with its output."""
    before = [FALSE] * first_line
    if _followed(steps, [*before, *network.inputs], network) != [*before, *network.outputs]:
        raise fault()


def _followed(steps: Sequence[Step], state: list[int], network: Network) -> list[int]:
    def value(logic: Logic) -> list[int]:
        return network.builder.include(logic.graph, (state[line] for line in logic.lines))

    def require(holds: bool) -> None:
        if not holds:
            raise fault()

    for step in steps:
        ends: Sequence[int]
        match step:
            case Permute(logic, Block(Lookup(address, graph), _, results)):
                require((tuple(state[x] for x in logic.lines), logic.graph) == (address, graph))
                lines, ends = logic.lines, results
            case Updates(logic) | Permute(logic):
                lines, ends = logic.lines, value(logic)
            case Accumulate(lines, Block(Sum(terms), _, results), target, others):
                found = [tuple(value(each)) for each in others]
                found.insert(target, tuple(state[line] for line in lines))
                require(found == [term.literals for term in terms])
                require(all(set(lines).isdisjoint(each.lines) for each in others))
                ends = results
            case Branch(lines, Block(Choice() as choice, _, results), test, then, otherwise):
                require(value(test) == [choice.test])
                high, low = (_followed(x, list(state), network) for x in (then, otherwise))
                signs = [low[line] ^ bit for line, bit in zip(lines, choice.lows, strict=True)]
                require(
                    [high[x] ^ sign for x, sign in zip(lines, signs, strict=True)]
                    == [*choice.highs]
                )
                kept = set(range(len(state))).difference(lines)
                require(
                    max(signs, default=0) <= 1 and all(high[x] == low[x] == state[x] for x in kept)
                )
                is_guarded = choice.test != choice.condition
                require(not otherwise if is_guarded else kept.issuperset(test.lines))
                ends = [bit ^ sign for bit, sign in zip(results, signs, strict=True)]
            case _:
                raise fault()
        for line, literal in zip(lines, ends, strict=True):
            state[line] = literal
    return state
