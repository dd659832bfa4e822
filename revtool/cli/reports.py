"""Each command's result, in words and as figures for `--json`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from revtool.analysis.costs import measure
from revtool.analysis.equivalence import Verdict
from revtool.cli.terminal import Report
from revtool.formats.storage import output_name
from revtool.model.circuit import Circuit
from revtool.model.function import Function

if TYPE_CHECKING:  # slow to import, and `stats` and `verify` need neither
    from revtool.bench.results import Result
    from revtool.optimize.reduce import Reduction
    from revtool.synth.portfolio import Synthesis


def synthesis(output: str, result: "Synthesis", verbose: bool) -> Report:
    text, figures = reduction(output, result.reduction, result.verdict, verbose, result.method)
    return Report(text, {**figures, "method": result.method})


def reduction(
    output: str, result: "Reduction", proof: Verdict, verbose: bool, method: str | None = None
) -> Report:
    costs = measure(result.circuit)
    before = costs.gates + sum(result.saved.values())
    text = (
        f"{output_name(output)}: {_count(costs.gates, 'gate')} "
        f"({costs.library}, {f'by {method}' if method else f'from {before}'}), "
        f"{_lines(costs.lines, costs.constants, costs.garbage)}, "
        f"quantum cost {costs.quantum_cost}; verified on all {_count(proof.patterns, 'input')}"
    )
    if verbose:
        steps = {
            name: f"{'saved' if saved >= 0 else 'added'} {abs(saved)}"
            for name, saved in result.saved.items()
        }
        text += _table({"before the passes": _count(before, "gate"), **steps})
    extra = {"gates_before": before, "saved": dict(result.saved), "verified": proof.proved}
    return Report(text, {"file": output, **asdict(costs), **extra})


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
        if result.found_on:
            text += "\n  every output is computed, but on another line; --any-order accepts that"
        figures["counterexample"] = asdict(found)
    elif result.proved:
        extent = " only on the kept outputs" if result.only_kept_outputs else ""
        inputs = _count(result.patterns, "input")
        text = f"equivalent{extent}: verified on all {inputs} ({result.comparison})"
    else:
        text = (
            f"no difference in {result.patterns} random inputs, which is not a proof "
            f"({result.comparison})"
        )
    return Report(text, figures)


def stats(name: str, item: Circuit | Function) -> Report:
    if isinstance(item, Function):
        sizes = {"inputs": len(item.inputs), "outputs": len(item.outputs)}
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
        "quantum cost": costs.quantum_cost,
        "T-count": costs.t_count,
    }
    return Report(name + _table(rows), {"file": name, **asdict(costs)})


def case(result: "Result") -> str:
    if not result.succeeded:
        return f"{result.circuit}: {result.verdict}: {result.detail}"
    return (
        f"{result.circuit}: {_count(result.gates or 0, 'gate')} by {result.method}, "
        f"{_count(result.lines or 0, 'line')}, quantum cost {result.quantum_cost}, "
        f"{result.verdict}, {result.seconds} s{'; ' * bool(result.detail)}{result.detail}"
    )


def batch(table: str, results: Sequence["Result"]) -> Report:
    verdicts = Counter(result.verdict for result in results)
    text = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    return Report(f"{table}: {text}", {"file": table, "rows": [asdict(each) for each in results]})


def _lines(lines: int, constants: int, garbage: int) -> str:
    return f"{_count(lines, 'line')} ({constants} constant, {garbage} garbage)"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _assignment(names: Sequence[str], bits: str) -> str:
    pairs = " ".join(f"{name}={bit}" for name, bit in zip(names, bits, strict=True))
    return f"{bits}  ({pairs})"


def _table(rows: Mapping[str, object]) -> str:
    width = max(map(len, rows))
    return "".join(f"\n  {name:{width}}  {value}" for name, value in rows.items())
