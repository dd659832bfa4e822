"""What each line holds while steps are sought, and the steps so far."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from revtool.methods.in_place.blocks import Blocks, nodes_of
from revtool.methods.in_place.steps import Logic, Permute, Step, Updates
from revtool.model.xag import AND, FALSE, TRUE, XOR, Builder, Xag


class Lines:
    def __init__(self, network: Blocks, held: Mapping[int, int]) -> None:
        self._network, self.held = network, dict(held)  # a literal for each line
        self.line_of = {literal >> 1: line for line, literal in held.items() if literal > TRUE}
        self._steps: list[Step] = []
        # The updates that are no step yet: a line, the literal that is added, and the result.
        self._updates: list[tuple[int, int, int]] = []
        self._before: dict[int, int] = {}  # what their lines held

    def steps(self) -> list[Step]:
        self._close()
        return self._steps

    def update(self, line: int, addend: int, result: int) -> None:
        self._before.setdefault(line, self.held[line])
        self._updates.append((line, addend, result))
        self._hold(line, result)

    def start(self, line: int, literal: int) -> None:
        """Put it on a line at 0. That is a step of its own, since a later one may read the line."""
        self.update(line, literal, literal)
        self._close()

    def set_sign(self, line: int, literal: int) -> None:
        """For a line that holds this literal or its complement."""
        if self.held[line] != literal:
            self.update(line, TRUE, literal)

    def take(self, step: Step, lines: Iterable[int], results: Iterable[int]) -> None:
        self._close()
        self._steps.append(step)
        for line, literal in zip(lines, results, strict=True):
            self._hold(line, literal)

    def logic(self, literals: Sequence[int], lines: Sequence[int] = ()) -> Logic:
        """The literals, from these lines and any others that they need."""
        return self._logic(literals, lines, self.held, self.line_of)

    def cone(self, literals: Iterable[int]) -> tuple[list[int], list[int]]:
        """The nodes on lines that the literals need, and the nodes in between."""
        return self._cone(literals, self.line_of.__contains__)

    def move(self, lines: Sequence[int], ends: Sequence[int]) -> None:
        """The value on each of these lines goes to its end."""
        if moves := sorted((end, x) for x, end in zip(lines, ends, strict=True) if x != end):
            own, values = [end for end, _ in moves], [self.held[line] for _, line in moves]
            inputs = dict(zip(own, Builder(len(own)).inputs, strict=True))
            graph = Xag(len(own), (), tuple(inputs[line] for _, line in moves))
            self.take(Permute(Logic(tuple(own), graph)), own, values)

    def _hold(self, line: int, literal: int) -> None:
        if self.line_of.get(self.held[line] >> 1) == line:
            del self.line_of[self.held[line] >> 1]
        self.held[line] = literal
        if literal > TRUE:
            self.line_of[literal >> 1] = line

    def _logic(
        self,
        literals: Sequence[int],
        lines: Sequence[int],
        held: Mapping[int, int],
        line_of: Mapping[int, int],
    ) -> Logic:
        leaves, _ = self._cone(literals, line_of.__contains__)
        own = tuple(dict.fromkeys([*lines, *(line_of[node] for node in leaves)]))
        builder = Builder(len(own))
        images = {held[x] >> 1: y ^ held[x] & 1 for x, y in zip(own, builder.inputs, strict=True)}
        return Logic(own, builder.finish(self._copied(literals, builder, images | {0: FALSE})))

    def _cone(
        self, literals: Iterable[int], is_leaf: Callable[[int], bool]
    ) -> tuple[list[int], list[int]]:
        """Its leaves and its other nodes, in order."""
        seen, waiting = set[int](), nodes_of(literals)
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                waiting += () if is_leaf(node) else self._network.operands(node)
        return sorted(filter(is_leaf, seen)), sorted(x for x in seen if not is_leaf(x))

    def _copied(
        self, literals: Sequence[int], builder: Builder, images: dict[int, int]
    ) -> list[int]:
        """A block counts as 0. A search that reads one is run again once that is dissolved."""
        for node in self._cone(literals, images.__contains__)[1]:
            kind, a, b = self._network.nodes[node - self._network.first]
            is_logic = kind in (AND, XOR)
            images[node] = is_logic and builder.join(
                kind, images[a >> 1] ^ a & 1, images[b >> 1] ^ b & 1
            )
        return [images[literal >> 1] ^ literal & 1 for literal in literals]

    def _close(self) -> None:
        """Make one step of the updates."""
        if not self._updates:
            return
        held = self.held | self._before
        line_of = {literal >> 1: line for line, literal in held.items() if literal > TRUE}
        changed = [*self._before]
        # A line that held a constant is an input like the others, to which its result is added.
        ends = [self.held[x] ^ (held[x] if held[x] <= TRUE else 0) for x in changed]
        addends = [addend for _, addend, _ in self._updates]
        lines, sums = self._logic([*ends, *addends], changed, held, line_of)
        builder = Builder(len(lines))
        outputs = builder.include(sums, builder.inputs)[: len(changed)]
        for i in (i for i, line in enumerate(changed) if held[line] <= TRUE):
            outputs[i] = builder.xor(outputs[i], builder.inputs[i])
        logic = Logic(lines, builder.finish([*outputs, *builder.inputs[len(changed) :]]))
        self._steps.append(Updates(logic, *self._addends(lines, held)))
        self._updates, self._before = [], {}

    def _addends(
        self, lines: Sequence[int], held: Mapping[int, int]
    ) -> tuple[tuple[int, ...], Xag]:
        """Updates of one line that follow each other become one."""
        places, updates = {line: i for i, line in enumerate(lines)}, self._updates
        is_last = [a[0] != b[0] for a, b in zip(updates, [*updates[1:], (-1,)], strict=True)]
        builder = Builder(len(lines) + sum(is_last))
        versions = iter(builder.inputs)
        current = {line: (held[line], next(versions)) for line in lines}

        def from_the_lines() -> dict[int, int]:
            return {x >> 1: version ^ x & 1 for x, version in current.values()} | {0: FALSE}

        images, targets, addends, total = from_the_lines(), [], [], FALSE
        for (line, addend, result), is_done in zip(updates, is_last, strict=True):
            total = builder.xor(total, *self._copied([addend], builder, images))
            if is_done:
                current[line] = result, next(versions)
                if result > TRUE and result >> 1 in images:  # Its readers must now use the line.
                    images = from_the_lines()
                elif result > TRUE:
                    images[result >> 1] = current[line][1] ^ result & 1
                targets.append(places[line])
                addends.append(total)
                total = FALSE
        return tuple(targets), builder.finish(addends)
