"""The oracle of Grover's search: |x> -> (-1)^f(x) |x>."""

from collections.abc import Iterator
from dataclasses import replace

from revtool.analysis.contracts.oracle import ORACLE
from revtool.model.circuit import EMBED_NAME, PHASE_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.phase import with_output_line
from revtool.model.spec import Contract, Spec, Transformed
from revtool.model.target import Target
from revtool.model.verdict import Verdict


class Phase(Contract):
    name = PHASE_NAME
    summary = "Change the sign where the one output is 1. Needs a .qasm."
    is_marked = True

    def fewest_lines(self, function: Function, embedded: int | None) -> int:
        _check_outputs(len(function.unpinned.outputs))
        return len(function.unpinned.inputs)

    def transforms(self, function: Function, target: Target) -> Iterator[Transformed]:
        """The oracle's output line goes when its gates are lowered, so it is not counted."""
        yield Transformed("an oracle", (Spec(function, ORACLE),), target.on(target.lines + 1))

    def verify(self, circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
        """The reference may be a function, an oracle for one, or another phase oracle."""
        if isinstance(reference, Function):
            _check_outputs(len(reference.unpinned.outputs))
            inputs = len(reference.unpinned.inputs)
        else:
            inputs = len(reference.input_lines)
            if reference.contract == PHASE_NAME:
                reference = with_output_line(reference, inputs)
        oracle = replace(with_output_line(circuit, inputs), contract=EMBED_NAME)
        verdict = ORACLE.verify(oracle, reference, any_order)
        claim = verdict.comparison.replace(
            "an oracle, from any value on its output lines", "a phase"
        )
        return replace(verdict, comparison=claim)


def _check_outputs(count: int) -> None:
    if count != 1:
        raise InputError(f"--phase is for one output, and this function has {count}; give --oracle")


PHASE = Phase()
