"""A case of `bench --circuits`: price a circuit, check it against its function, and optimize it."""

import warnings
from dataclasses import replace

from revtool.analysis.equivalence.mixups import in_words
from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.simulation.tabulate import function_of, xag_of
from revtool.bench.jobs import Job, Outcome, Refereeing, figures_of, identified, verdict_name
from revtool.bench.results import BEFORE, UNCHECKED, Result
from revtool.formats import files, real
from revtool.formats.qasm import writing
from revtool.formats.syntax import shown
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import RevtoolError
from revtool.pipeline import reading
from revtool.pipeline.contracts import verified
from revtool.pipeline.convert import as_made
from revtool.pipeline.own_terms import optimize_in_library, own_library


def run(job: Job, task: Refereeing) -> Outcome:
    with warnings.catch_warnings(record=True) as caught, files.blaming(job.result.file):
        outcome = _refereed(job, task)
    notes = [outcome.result.detail, *(str(each.message) for each in caught)]
    return outcome._replace(result=replace(outcome.result, detail="; ".join(filter(None, notes))))


def _refereed(job: Job, task: Refereeing) -> Outcome:
    options, path = job.options, job.result.file
    circuit = files.as_circuit(
        files.parse(job.data, path, is_phase=options.contract == PHASE_NAME), path
    )
    figures = figures_of(circuit, None)
    before = {name: figures[name.removesuffix("_before")] for name in BEFORE}
    library = own_library(circuit) if task.keeps_library else options.library
    result = replace(job.result, library=str(library), lines_allowed=len(circuit.lines))
    result = _checked(replace(result, **figures, **before), circuit, job, task)
    if options.contract == PHASE_NAME:  # No pass takes a Z gate, so it is only priced.
        return Outcome(result, writing.write(circuit) * result.succeeded)
    circuit.check_classical()
    if not (result.succeeded and options.optimize):
        return Outcome(result, real.write(circuit) * result.succeeded)
    reduction, proof = optimize_in_library(
        circuit, options, task.uses_dont_cares, task.keeps_library
    )
    made = reduction.circuit
    if not task.looks_for_functions or (task.function and not proof.proved):
        result = replace(result, verdict=verdict_name(proof))
    if task.function and task.uses_dont_cares:  # The marks may have left out a real output.
        result = _checked(result, made, job, task)
    written = as_made(made)
    result = replace(result, **figures_of(written, library), lines_allowed=len(made.lines))
    outcome = Outcome(result, real.write(made), reduction.saved, reduction.skipped, len(made.gates))
    if not options.needs_qasm:
        return outcome
    return outcome._replace(circuit=writing.write(written), toffoli_gates=outcome.circuit)


def _checked(result: Result, circuit: Circuit, job: Job, task: Refereeing) -> Result:
    if not task.function:
        return replace(_identified_by_itself(result, circuit), verdict=UNCHECKED)
    path, data, named_files = task.function
    function = files.as_function(
        reading.parse(data, path, job.options.hints, named_files.get), path
    )
    result = identified(result, function)
    try:
        verdict = verified(
            circuit, function, job.options.contract, job.options.controls, task.any_order
        )
    except RevtoolError as error:
        return replace(result, verdict="error", detail=f"against {path}: {error}")
    if not (found := verdict.counterexample):
        return replace(result, verdict=verdict_name(verdict))
    values = f"{shown(found.input)} gives {shown(found.actual)}, not {shown(found.expected)}"
    notes = [f"against {path}, the input {values}", *map(in_words, verdict.would_match)]
    return replace(result, verdict="wrong", detail="; ".join(notes))


def _identified_by_itself(result: Result, circuit: Circuit) -> Result:
    """With the sizes and fingerprint that the circuit's marks of constants and garbage imply."""
    plain = as_reference(circuit)
    try:
        return identified(result, function_of(plain) if plain.has_v_gates else xag_of(plain))
    except RevtoolError:  # V gates need not come to a Boolean function.
        return replace(result, inputs=len(plain.input_lines), outputs=len(plain.output_lines))
