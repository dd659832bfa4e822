"""What goes to a worker and what comes back. Each carries its files, so no disk need be shared."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from revtool.analysis.costs import transistor_cost
from revtool.analysis.counts import as_written
from revtool.analysis.fingerprint import fingerprint
from revtool.bench.results import Result
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.verdict import Verdict


class FunctionFile(NamedTuple):
    path: str
    data: bytes
    named_files: Mapping[str, bytes]  # the files that a Verilog source includes


class Refereeing(NamedTuple):
    """What is asked for a circuit that is given, beside the options that `synth` has too."""

    keeps_library: bool = True
    uses_dont_cares: bool = False
    any_order: bool = False
    looks_for_functions: bool = False
    function: FunctionFile | None = None


class Job(NamedTuple):
    result: Result  # all that is known beforehand
    data: bytes
    options: SynthOptions
    timeout: float | None
    for_tradeoff: bool = False  # A trade-off needs the circuit's cost too.
    named_files: Mapping[str, bytes] = {}  # the files that a Verilog source includes
    only_reads: bool = False  # The job then finds only the function's sizes and fingerprint.
    refereeing: Refereeing | None = None  # The job's file is then a circuit.


class Outcome(NamedTuple):
    result: Result
    circuit: str = ""
    saved: Mapping[str, int] | None = None  # these two are as in a `Reduction`
    skipped: Mapping[str, str] | None = None
    gates: int = 0  # that the passes left, which Clifford+T then multiplies
    toffoli_gates: str = ""  # as a .real, to be drawn where the circuit is OpenQASM
    cost: int = 0  # in the objective, for a trade-off
    enough: int = 0  # the lines that would do, if the job failed for want of lines


def failure(job: Job, verdict: str, detail: str) -> Outcome:
    return Outcome(replace(job.result, verdict=verdict, detail=detail))


def identified(result: Result, function: Function) -> Result:
    """With the function's sizes and fingerprint, which a record must share to count."""
    plain = function.unpinned
    return replace(
        result, inputs=len(plain.inputs), outputs=len(plain.outputs), fingerprint=fingerprint(plain)
    )


def figures_of(item: Circuit | CliffordT, library: Library | None) -> dict[str, Any]:
    """By their columns in the results file."""
    costs, counts = as_written(item, library)
    return {
        **{
            x: getattr(costs, x) for x in ("lines", "gates", "quantum_cost", "constants", "garbage")
        },
        **counts._asdict(),
        "library_used": str(costs.library),
        "transistor_cost": transistor_cost(item if isinstance(item, Circuit) else item.source),
    }


def verdict_name(verdict: Verdict) -> str:
    """As the results file has it, for a check that found no difference."""
    return "verified" if verdict.proved else "tested"
