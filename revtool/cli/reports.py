"""Each command's result, in words and as figures for `--json`."""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING

from revtool.analysis.costs import Stats, measure
from revtool.analysis.counts import Counts, as_written, stats_of
from revtool.analysis.equivalence import mixups
from revtool.analysis.matching.wiring import result_lines
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.cli.terminal import Report
from revtool.draw.pictures import for_stream
from revtool.formats.destination import output_name
from revtool.formats.syntax import counted
from revtool.lowering import peres
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME, PHASE_NAME, Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import ADDED_A_LINE, NETWORK, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.verdict import Verdict
from revtool.pipeline.targets import target_for

if TYPE_CHECKING:  # slow to import, and `stats` and `verify` need neither
    from revtool.bench.results import Result
    from revtool.bench.tradeoff import Tradeoff
    from revtool.passes.reduce import Reduction
    from revtool.pipeline.synthesize import Synthesis
    from revtool.pipeline.tradeoff import Saving

_DRAWN_GATES = 200
_SEARCHED_FOR_PERES = 100_000  # gates; on more, the remark would take over a second
_NAMED_OUTPUTS = 2  # of those that end on another line, so that the remark stays short


def synthesis(
    output: str, result: "Synthesis", saving: "Saving | None", options: SynthOptions, verbose: bool
) -> Report:
    costs, counts = as_written(result.result, options.library)
    minimum, allowed, rule = result.limit
    is_counted = target_for(options).is_indirect or options.contract != EMBED_NAME
    limit = f"--lines {allowed if rule == 'N' else rule}"
    if rule == "any" and options.lines is None:
        limit += ", the default here"
    fewest = (
        result.circuit.work_lines.start
        if options.contract in (ORACLE_NAME, PHASE_NAME, CLEAN_NAME)
        else minimum or "not known"
    )
    price = f", quantum cost {cost(costs.quantum_cost)}" * isinstance(result.result, Circuit)
    rows = [
        f"{output_name(output)}: {counted(costs.gates, 'gate')} "
        f"({costs.library}, by {result.method}){price}; {_checked(result.verdict)}",
        *([_counts(result.result, costs, counts)] if is_counted else []),
        f"{_lines(costs.lines, costs.constants, costs.garbage)}; the minimum is {fewest} ({limit})",
        *_peres_remark(cheaper := _cost_with_peres(result.result, costs)),
        *_remarks(result, saving, options),
    ]
    figures = {
        **_figures(output, costs, result.reduction, result.verdict),
        "method": result.method,
        "missing_link": result.verdict.missing_link or None,
        "minimum_lines": minimum,
        "lines_allowed": allowed,
        "optimal": bool(result.optimal_on),
        "optimal_on_lines": result.optimal_on or None,
        **counts._asdict(),
        "output_lines": result_lines(result.circuit),
        "quantum_cost_with_peres": cheaper,
        "more_lines": saving
        and {"flag": f"--lines {saving.rule}", "lines": saving.lines, "cost": saving.cost},
    }
    return Report("\n  ".join(rows) + _passes(result.reduction, verbose), figures)


def _cost_with_peres(item: Circuit | CliffordT, costs: Stats) -> int | None:
    """None unless Peres gates would make it cheaper."""
    if isinstance(item, CliffordT) or "t3" not in costs.gates_by_size or item.has_z_gates:
        return None
    saved = peres.saving(item) if len(item.gates) <= _SEARCHED_FOR_PERES else 0
    return costs.quantum_cost - saved if saved else None


def _peres_remark(cheaper: int | None) -> list[str]:
    return [f"with Peres gates, the quantum cost would be {cost(cheaper)}"] if cheaper else []


def _remarks(result: "Synthesis", saving: "Saving | None", options: SynthOptions) -> Iterator[str]:
    excess = len(result.circuit.lines) - result.limit.allowed
    noun = OBJECTIVES[options.objective].noun
    if excess > 0:
        yield ADDED_A_LINE
    yield from _moved_outputs(result.circuit, options.any_order)
    wants_lines = target_for(options).is_indirect or options.method == NETWORK
    if saving:
        yield (
            f"more lines save over half: a quick try with --lines {saving.rule} takes the "
            f"{noun} from {cost(saving.cost_now)} to {cost(saving.cost)}, "
            f"on {saving.lines} lines"
        )
    elif wants_lines and options.lines is None and excess >= 0 and not result.optimal_on:
        yield "--lines any may give a far smaller circuit"
    if result.optimal_on:
        lines = counted(result.optimal_on, "line")
        yield f"optimal in {noun} for {options.library} on {lines}"
    elif options.method == "exact" and target_for(options).is_indirect:
        yield "not proved best for this library and objective; this is the best found"
    elif options.method == "exact":
        yield "not proved best: the exact search ran out of budget; this is the best found"


def _moved_outputs(circuit: Circuit, any_order: bool) -> Iterator[str]:
    """With as many outputs as inputs, a reader would expect each on the line of its input."""
    starts, ends, lines = circuit.input_lines, circuit.output_lines, circuit.lines
    if any_order:
        places = ", ".join(f"{lines[i].output} on {lines[i].name}" for i in ends)
        yield f"the outputs end on these lines: {places}"
    elif len(starts) == len(ends) and starts != ends:
        moved = [(a, b) for a, b in zip(starts, ends, strict=True) if a != b]
        examples = ", ".join(
            f"{lines[b].output} on {lines[b].name} instead of {lines[a].name}"
            for a, b in moved[:_NAMED_OUTPUTS]
        )
        yield (
            f"the outputs end on other lines than their inputs, {len(moved)} of {len(ends)}: "
            f"{examples}{', ...' * (len(moved) > _NAMED_OUTPUTS)}; the output labels give the order"
        )


def conversion(
    output: str,
    source: Circuit | Function,
    result: Circuit | CliffordT | Function,
    library: Library | None,
    is_on_fewest_lines: bool,
) -> Report:
    if isinstance(result, Function) or isinstance(source, Function):
        return stats(output, source)
    costs, counts = as_written(result, library)
    added, is_lowered = costs.lines - len(source.lines), library is not None and library.is_small
    text = (
        f"{output_name(output)}: {counted(costs.gates, 'gate')} "
        f"({costs.library}, from {len(source.gates)}); verified\n"
        f"  {_counts(result, costs, counts)}"
    )
    if added:
        more = f"{counted(added, 'work line')} added, to start and end at 0"
        text += f"\n  {ADDED_A_LINE if is_on_fewest_lines else more}"
    elif is_on_fewest_lines and is_lowered and any(x.size > 3 for x, _ in source.shapes):
        text += f"\n  no line was added; --lines {costs.lines + 1} or any may take far fewer gates"
    figures = {"file": output, **asdict(costs), **counts._asdict()}
    return Report(text, figures | {"lines_added": added})


def _counts(item: Circuit | CliffordT, costs: Stats, counts: Counts) -> str:
    if isinstance(item, CliffordT):
        dear = {"T gate": counts.t_gates, "measurement": costs.gates_by_size.get("measure")}
        inner = f", T-depth {counts.t_depth}"
    elif costs.library == Library.NCV:
        dear, inner = {"V gate": sum(n for gate, n in item.shapes if gate.is_v)}, ""
    else:
        larger = sum(n for gate, n in item.shapes if gate.size > 3)
        dear = {"Toffoli": counts.toffolis, "larger gate": larger or None}
        inner = f", Toffoli depth {counts.toffoli_depth}"
    words = [
        counted(n, noun) for noun, n in (dear | {"CNOT": counts.cnots}).items() if n is not None
    ]
    return f"{', '.join(words)}, depth {counts.depth}{inner}, {counted(counts.qubits, 'qubit')}"


def with_reading(report: Report, source: Circuit | Function) -> Report:
    """With how its function was read, if that was a list or a table."""
    if isinstance(source, Circuit) or not source.read_as:
        return report
    text = f"{report.text}\n  read as {source.read_as}"
    return Report(text, {**report.figures, "read_as": source.read_as})


def optimization(
    output: str,
    source: Circuit,
    written: Circuit | CliffordT,
    result: "Reduction",
    proof: Verdict,
    options: SynthOptions,
    keeps_library: bool,
    verbose: bool,
) -> Report:
    costs, counts = as_written(written, options.library)
    before = measure(source)
    # Both ends of the comparison count a Peres gate alike.
    are_split = source.has_peres_gates and not (keeps_library or options.library.has_own_gates)
    parts = len(source.without_peres().gates) if are_split else before.gates
    price = f", quantum cost {cost(costs.quantum_cost)} (from {cost(before.quantum_cost)})"
    text = (
        f"{output_name(output)}: {counted(costs.gates, 'gate')} "
        f"({costs.library}, from {parts}){price * isinstance(written, Circuit)}; "
        f"{_checked(proof)}{', for the kept outputs' * proof.only_kept_outputs}"
    )
    if are_split:
        text += f"\n  {costs.library} has no Peres gate, so each in the input counts as two gates"
    cheaper = _cost_with_peres(written, costs)
    text += "".join(f"\n  {row}" for row in _peres_remark(cheaper))
    if target_for(options).is_indirect:
        text += f"\n  {_counts(written, costs, counts)}"
    if options.any_order:
        text += "".join(f"\n  {row}" for row in _moved_outputs(result.circuit, any_order=True))
    figures = _figures(output, costs, result, proof)
    figures["output_lines"] = result_lines(result.circuit)
    figures |= {"gates_before": parts, "quantum_cost_before": before.quantum_cost}
    figures["quantum_cost_with_peres"] = cheaper
    figures = counts._asdict() | figures
    return Report(text + _passes(result, verbose), figures)


def _figures(output: str, costs: Stats, result: "Reduction", proof: Verdict) -> dict[str, object]:
    extra = {
        "gates_before": len(result.circuit.gates) + sum(result.saved.values()),
        "saved": dict(result.saved),
        "skipped": dict(result.skipped),
    }
    return {"file": output, **asdict(costs), **extra, "verified": proof.proved}


def _passes(result: "Reduction", verbose: bool) -> str:
    if not verbose:
        return ""
    return passes(len(result.circuit.gates), result.saved, result.skipped)


def passes(gates: int, saved: Mapping[str, int], skipped: Mapping[str, str]) -> str:
    """What each pass did, on the way to a circuit of so many gates."""
    rows = {label: f"{'saved' if n >= 0 else 'added'} {abs(n)}" for label, n in saved.items()}
    for label, why in skipped.items():
        before = f"{rows[label]}, and then " if saved.get(label) else ""
        rows[label] = f"{before}skipped: {why}"
    return _table({"before the passes": counted(gates + sum(saved.values()), "gate"), **rows})


def picture(circuit: Circuit) -> str:
    """For stderr."""
    text = for_stream(circuit, sys.stderr, slice(_DRAWN_GATES))
    if len(circuit.gates) > _DRAWN_GATES:
        text += f"\nthese are the first {_DRAWN_GATES} gates; revtool draw shows all"
    return text


def _checked(proof: Verdict) -> str:
    if not proof.exhaustive:
        link = f" (the missing link is {proof.missing_link})" * bool(proof.missing_link)
        return f"tested on {proof.patterns} patterns, which is not a proof{link}"
    inputs = proof.patterns.bit_length() - 1
    every = f"2^{inputs} inputs" if inputs > 20 else counted(proof.patterns, "input")
    return f"verified on all {every}"


def embedding(output: str, permutation: Function) -> Report:
    lines = permutation.lines or ()
    counts = {
        "lines": len(lines),
        "constants": sum(line.constant is not None for line in lines),
        "garbage": sum(line.garbage for line in lines),
    }
    return Report(f"{output_name(output)}: {_lines(**counts)}", {"file": output, **counts})


def verdict(result: Verdict) -> Report:
    figures: dict[str, object] = {
        "equivalent": False if result.counterexample else result.proved or None,
        "comparison": result.comparison,
        "only_kept_outputs": result.only_kept_outputs,
        "counterexample": None,
    }
    if found := result.counterexample:
        values = {
            "input": (found.input_names, found.input),
            "expected": (found.output_names, found.expected),
            "actual": (found.output_names, found.actual),
        }
        rows = {name: _assignment(*value) for name, value in values.items()}
        text = f"not equivalent ({result.comparison}){_table(rows)}"
        for changes in result.would_match:
            text += f"\n  {mixups.in_words(changes)}"
        figures["would_match"] = result.would_match
        figures["counterexample"] = asdict(found)
    else:
        extent = " only on the kept outputs" if result.only_kept_outputs else ""
        answer = "equivalent" if result.proved else "no difference found"
        text = f"{answer}{extent}: {_checked(result)} ({result.comparison})"
    return Report(text, figures)


def stats(name: str, item: Circuit | Function) -> Report:
    if isinstance(item, Function):
        sizes = stats_of(item)
        return Report(name + _table(sizes), {"file": name, **sizes})
    costs = measure(item)
    by_size = ", ".join(f"{gate}: {count}" for gate, count in costs.gates_by_size.items())
    rows = {
        "lines": costs.lines,
        "constants": costs.constants,
        "garbage": costs.garbage,
        "library": costs.library,
        "gates": f"{costs.gates} ({by_size})" if by_size else 0,
        "depth": costs.depth,
        "Toffoli depth": costs.toffoli_depth,
        **({"T-depth": costs.t_depth} if costs.t_depth else {}),
        "quantum cost": cost(costs.quantum_cost),
        "T-count": costs.t_count,
    }
    return Report(name + _table(rows), {"file": name, **asdict(costs)})


def case(result: "Result") -> str:
    if not result.succeeded:
        return f"{result.circuit}: {result.verdict}: {result.detail}"
    price = f"quantum cost {cost(result.quantum_cost or 0)}"
    if result.library == Library.CLIFFORD_T:
        price = counted(result.t_gates or 0, "T gate")
    elif result.library == Library.NCT:
        price = counted(result.toffolis or 0, "Toffoli")
    origin = f" by {result.method}" if result.method else ""
    if result.gates_before not in (None, result.gates):
        origin = f" from {result.gates_before}"
    return (
        f"{result.circuit}: {counted(result.gates or 0, 'gate')}{origin}, "
        f"{counted(result.lines or 0, 'line')}, {price}, "
        f"{result.verdict}, {result.seconds} s{'; ' * bool(result.detail)}{result.detail}"
    )


def batch(table: str, results: Sequence["Result"]) -> Report:
    verdicts = Counter(result.verdict for result in results)
    text = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    return Report(f"{table}: {text}", {"file": table, "rows": [asdict(each) for each in results]})


def tradeoff(out: str, found: "Tradeoff") -> str:
    tested = sum(point.result.verdict != "verified" for point in found.points)
    checked = f"{tested} tested but not proved" if tested else "all verified"
    return (
        f"{out}: kept {counted(len(found.points), 'circuit')} of {len(found.tried)} tried, "
        f"{checked}; the picture is {found.picture}"
    )


def _lines(lines: int, constants: int, garbage: int) -> str:
    return f"{counted(lines, 'line')} ({constants} constant, {garbage} garbage)"


def cost(number: int) -> str:
    """A gate on every line of a wide circuit has a cost of thousands of digits."""
    return str(number) if number < 10**30 else f"about {Decimal(number):.2e}"


def _assignment(names: Sequence[str], bits: str) -> str:
    pairs = " ".join(f"{name}={bit}" for name, bit in zip(names, bits, strict=True))
    return f"{bits}  ({pairs})"


def _table(rows: Mapping[str, object]) -> str:
    width = max(map(len, rows))
    return "".join(f"\n  {name:{width}}  {value}" for name, value in rows.items())
