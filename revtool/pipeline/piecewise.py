"""For `optimize`: run the passes over a circuit, and prove their result.

A circuit too wide to simulate is proved by decision diagrams. If its diagrams are too large, it is
cut into pieces that are shrunk and proved one by one. So every result is proved.

Without a search, most of the circuit stays as it was, which suits SAT. So such passes, when named,
first get long stretches, in which gates can meet that the pieces would keep apart.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from revtool.analysis.equivalence import degrees, symbolic
from revtool.analysis.equivalence.checks import prove, prove_kept
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from revtool.model.renumbering import Renumbering
from revtool.model.verdict import Verdict
from revtool.passes.reduce import Reduction
from revtool.pipeline.afresh import synthesizers
from revtool.pipeline.judging import Stage
from revtool.pipeline.named import passes_for
from revtool.pipeline.reducing import Reducer

_STRETCH = 40_000  # gates: few enough for one SAT proof, so that time stays linear


def as_permutations(circuit: Circuit) -> Verdict:
    return Verdict("as permutations", 1 << len(circuit.lines), True, None)


def kept_outputs(circuit: Circuit, reducer: Reducer) -> Stage:
    """The whole permutation is shrunk first, unless that would upset the order of named passes."""
    first = whole_permutation(circuit, reducer) if reducer.options.passes is None else None
    start = first[0] if first else Reduction(circuit)
    freer = start.then(_shrink(start.circuit, reducer, dont_cares=True))
    if (verdict := prove_kept(freer.circuit, circuit)).proved:
        return freer, verdict
    return first or whole_permutation(circuit, reducer)


def whole_permutation(circuit: Circuit, reducer: Reducer) -> Stage:
    def proved(piece: Circuit, reducer: Reducer) -> Reduction | None:
        part = reducer.shared_among(max(len(circuit.gates), 1) / max(len(piece.gates), 1))
        reduction = _shrink(piece, part, elsewhere=len(circuit.gates) - len(piece.gates))
        return reduction if _is_proved(reduction.circuit, piece) else None

    def in_pieces(stretch: Circuit) -> Iterator[Reduction]:
        for piece in _pieces(stretch):
            reduction = proved(piece, reducer) or proved(
                piece, replace(reducer, options=replace(reducer.options, optimize=False))
            )
            if not reduction:
                raise InputError("the result could not be proved; split the circuit")
            yield reduction

    names = reducer.options.passes
    if (
        names is None
        or any(x.searches for x in passes_for(reducer.options))
        or not _is_wide(circuit)
    ):
        done = list(in_pieces(circuit))
    else:
        done = []
        for start in range(0, len(circuit.gates), _STRETCH):
            stretch = circuit.with_gates(circuit.gates[start : start + _STRETCH])
            done += [whole] if (whole := proved(stretch, reducer)) else in_pieces(stretch)
    result = circuit.with_gates(gate for each in done for gate in each.circuit.gates)
    return _joined(result, done), as_permutations(circuit)


def _is_proved(circuit: Circuit, reference: Circuit) -> bool:
    return circuit.gates == reference.gates or prove(*_narrowed(circuit, reference)).proved


def _joined(circuit: Circuit, parts: Sequence[Reduction]) -> Reduction:
    saved: Counter[str] = Counter()
    for part in parts:
        saved.update(part.saved)
    skipped = {label: why for part in parts for label, why in part.skipped.items()}
    return Reduction(circuit, saved, skipped)


def _is_wide(circuit: Circuit) -> bool:
    return len(circuit.gates) > 1 and Renumbering(circuit.gates).width > limits.TABLE_INPUTS


def _pieces(circuit: Circuit) -> Iterator[Circuit]:
    if _is_wide(circuit) and not _is_tractable(_narrowed(circuit)[0]):
        half = len(circuit.gates) // 2
        yield from _pieces(circuit.with_gates(circuit.gates[:half]))
        yield from _pieces(circuit.with_gates(circuit.gates[half:]))
    else:
        yield circuit


def _is_tractable(circuit: Circuit) -> bool:
    return degrees.is_quadratic(circuit) or symbolic.is_tractable(circuit)


def _narrowed(*circuits: Circuit) -> list[Circuit]:
    """The circuits on just the lines that any of them touches."""
    local = Renumbering((gate for each in circuits for gate in each.gates), extra=1)
    return [_bare(local.width, [local.narrow(gate) for gate in each.gates]) for each in circuits]


def _bare(width: int, gates: Sequence[Gate]) -> Circuit:
    return Circuit(unnamed_lines(width), tuple(gates))


def _shrink(
    circuit: Circuit, reducer: Reducer, dont_cares: bool = False, elsewhere: int = 0
) -> Reduction:
    afresh = synthesizers(reducer.options, reducer.share)
    return replace(reducer, synthesizers=afresh, dont_cares=dont_cares, elsewhere=elsewhere).run(
        circuit
    )
