"""For `optimize`: a circuit that computes an inversion S-box aside, made afresh in a tower."""

from dataclasses import replace

from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching import wiring
from revtool.analysis.simulation import graphs
from revtool.gf2.inversion import MOST_BITS, tower_for
from revtool.methods.tower import TOWER
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import moved
from revtool.model.options import SynthOptions
from revtool.model.verdict import Verdict
from revtool.passes.reduce import Reduction
from revtool.pipeline.synthesize import synthesize

_LABEL = "field tower"  # in a report, beside the passes


def in_a_tower(circuit: Circuit, options: SynthOptions) -> tuple[Reduction, Verdict] | None:
    """It keeps the marked outputs, and takes the other lines that start at 0 as work lines."""
    inputs, zeros = circuit.input_lines, [i for i, x in enumerate(circuit.lines) if x.constant == 0]
    outputs = [line for line in circuit.output_lines if line in zeros]
    if len(inputs) > MOST_BITS or circuit.is_wide:
        return None
    if not tower_for(table := graphs.of_circuit(circuit, inputs, outputs).tabulate()):
        return None
    lines = [*inputs, *outputs, *(line for line in zeros if line not in outputs)]
    own = replace(
        options, method=TOWER.name, contract=ORACLE.name, lines=len(lines), any_order=False
    )
    try:
        oracle = synthesize(Function.from_table(table), own).circuit
    except LimitError:
        return None
    result = circuit.with_gates(moved(gate, lines) for gate in oracle.gates)
    verdict = compare(wiring.kept(result, circuit, lenient=False))
    if not verdict.proved:  # Some kept output is not among those that are computed aside.
        return None
    saved = {_LABEL: len(circuit.gates) - len(result.gates)}
    return Reduction(result, saved), replace(verdict, only_kept_outputs=True)
