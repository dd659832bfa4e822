"""A permutation in place, with every added line back at 0."""

from revtool.analysis.contracts import positions
from revtool.analysis.equivalence import promises
from revtool.analysis.matching.wiring import Ports
from revtool.model.circuit import CLEAN_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.spec import Contract
from revtool.model.verdict import Verdict


class Clean(Contract):
    name = CLEAN_NAME
    summary = "A permutation in place, with every added line back at 0."
    needs_permutation = True
    is_marked = True

    def fewest_lines(self, function: Function, embedded: int | None) -> int:
        return len(function.inputs)

    def verify(self, circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
        """Line i is column i at both ends, unless any order will do. The rest are work lines."""
        wanted = positions.wanted_of(
            positions.as_declared(reference) if isinstance(reference, Circuit) else reference
        )
        width = len(wanted.inputs)
        has_constants = isinstance(reference, Function) and len(reference.inputs) != width
        if width != len(wanted.outputs) or has_constants:
            raise InputError("--clean is for a permutation; for any other function give --oracle")
        positions.check_room(circuit, width, "the permutation")
        bare, starts = positions.with_inputs(circuit, width), list(range(width))
        rule = "lines matched to columns by position"
        if any_order:
            starts, by_input = positions.matched(
                wanted.inputs, {i: bare.lines[i].input for i in starts}
            )
            rule = rule if starts == sorted(starts) else f"inputs matched by {by_input}"
        verdict = positions.verdict_on_outputs(
            rule, Ports(bare, starts, range(width)), wanted, any_order
        )
        promise = promises.restoring(bare, range(width, len(bare.lines)))
        promise = promises.where_asserted(promise, reference, starts)
        return positions.with_own_marks(promises.with_promise(verdict, promise), circuit, promise)


CLEAN = Clean()
