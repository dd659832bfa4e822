"""The public functions.

Those that synthesize import their driver when they run, since it needs numpy and the quick
commands do not.
"""

import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from revtool.analysis.contracts.registry import CONTRACTS
from revtool.analysis.costs import toffoli_library
from revtool.analysis.counts import stats_of
from revtool.draw import pictures
from revtool.formats import files
from revtool.formats.informal.lists import from_values
from revtool.model import limits, values
from revtool.model.circuit import Circuit, Decomposition
from revtool.model.errors import InputError, InputWarning
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.hints import NO_HINTS, Hints, checked_hints
from revtool.model.options import ADDED_A_LINE, SynthOptions, library_for, line_rule
from revtool.model.quantum import CliffordT
from revtool.model.verdict import Report, Verdict
from revtool.passes import graph as graphs
from revtool.pipeline import export
from revtool.pipeline.contracts import take_contract
from revtool.pipeline.expanding import in_library

if TYPE_CHECKING:
    import networkx

    from revtool.passes.reduce import Reduction
    from revtool.pipeline.synthesize import Synthesis
    from revtool.pipeline.tradeoff import Saving

# `read` may give either, so the other functions take either, and refuse the wrong one.
Item = Circuit | Function
Path = str | os.PathLike[str]


def read(
    path: Path,
    *,
    inputs: int | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
    cycles: bool = False,
    top: str | None = None,
) -> Circuit | Function:
    """A circuit or a function, whichever the file holds.

    `top` names the top module of Verilog. The other options are for lists and tables.
    """
    return files.read(_path(path), checked_hints(inputs, outputs, bit_order, cycles, top))


def expression(text: str) -> Function:
    """The function of Boolean expressions, such as `s = a ^ b; c = a & b`."""
    return files.read_expression(values.text(text, "the expression"))


def write(
    item: Item,
    path: Path,
    *,
    keep_peres: bool = False,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
    qasm: int | None = None,
) -> None:
    """Write a file or a picture, by its extension. An earlier file survives any failure."""
    item, name = _item(item), _path(path)
    form = files.destination_format(name, _formats(item))
    ready = _prepared(item, form, library, lines, measure, qasm)
    if form in pictures.FORMATS:
        pictures.write(_to_draw(ready), name)
    else:
        export.write(ready, name, values.flag(keep_peres, "keep_peres"), qasm)


def dumps(
    item: Item,
    format: str,
    *,
    keep_peres: bool = False,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
    qasm: int | None = None,
) -> str:
    """The text that `write` puts in a file with this extension, such as "real"."""
    item, word = _item(item), values.text(format, "format").lower().removeprefix(".")
    form = values.one_of([x for x in _formats(item) if x != "aig"], "format", word)
    ready = _prepared(item, form, library, lines, measure, qasm)
    if form in pictures.FORMATS:
        return pictures.drawn(_to_draw(ready), form)
    values.one_of(export.formats_for(ready, qasm), "format", form)
    return export.encoded(ready, form, "", values.flag(keep_peres, "keep_peres"), qasm).decode()


def stats(item: Item | Sequence[int]) -> dict[str, Any]:
    """The figures of `stats --json`. A Clifford+T circuit is counted as it would be written."""
    found = _item(item)
    figures = stats_of(conversion(found, None, None, False, None))
    if isinstance(found, Function) and found.read_as:
        figures["read_as"] = found.read_as
    return figures


def dependency_graph(circuit: Item) -> "networkx.DiGraph[int]":
    """The graph that the passes use: a path leads from a gate to each one that must stay later.

    Node i has the i-th gate as its attribute `gate`, where a Peres gate is its two Toffoli gates.
    """
    gates = tuple(_circuit(circuit).without_peres().gates)
    graph = graphs.dependency_graph(gates)
    graph.add_nodes_from((i, {"gate": gate}) for i, gate in enumerate(gates))
    return graph


def to_qiskit(
    circuit: Item,
    *,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
) -> Any:
    """A `QuantumCircuit` with the registers `q`, whose first qubit is the last line, and `anc`."""
    from revtool.formats import qiskit

    result = _warned(_circuit(circuit), library, lines, measure, None)
    assert not isinstance(result, Function)
    return qiskit.write(result)


def from_qiskit(circuit: Any) -> Circuit:
    """From a `QuantumCircuit` whose gates are all classical."""
    from revtool.formats import qiskit

    return qiskit.read(circuit)


def embed(
    function: Item | Sequence[int], *, outputs: int | None = None, bit_order: str = "msb"
) -> Function:
    """A complete permutation on the fewest lines that computes the function."""
    from revtool.embedding import embedding

    return embedding.embed(_function(function, checked_hints(None, outputs, bit_order)))


def synthesize(
    function: Item | Sequence[int],
    *,
    method: str = "auto",
    library: str = "mpmct",
    objective: str | None = None,
    lines: int | str | None = None,
    oracle: bool = False,
    clean: bool = False,
    contract: str | None = None,
    measure: bool = False,
    effort: int = 1,
    seed: int = 0,
    optimize: bool = True,
    passes: str | Sequence[str] | None = None,
    select: str | None = None,
    direction: str | None = None,
    reduce_controls: bool = True,
    outputs: int | None = None,
    bit_order: str = "msb",
) -> Circuit:
    """A verified Toffoli circuit for a function, or for the list of its values."""
    options = checked_options(
        method=method,
        library=library,
        objective=objective,
        lines=lines,
        oracle=oracle,
        clean=clean,
        contract=contract,
        measure=measure,
        effort=effort,
        seed=seed,
        optimize=optimize,
        passes=passes,
        select=select,
        direction=direction,
        reduce_controls=reduce_controls,
    )
    result = synthesis(_function(function, checked_hints(None, outputs, bit_order)), options)
    if not result.verdict.proved:
        cause = f"the circuit was tested on {result.verdict.patterns} patterns, but not proved"
        warnings.warn(InputWarning(cause), stacklevel=2)
    _warn_of_a_line(len(result.circuit.lines) > result.limit.allowed)
    made = result.result
    if isinstance(made, CliffordT):
        made = replace(made.source, clifford_t=Decomposition(options.measure))
    return made.with_report(Report(result.method, result.verdict, bool(result.optimal_on)))


def optimize(
    circuit: Item,
    *,
    library: str | None = None,
    objective: str = "gates",
    effort: int = 1,
    seed: int = 0,
    use_dont_cares: bool = False,
    passes: str | Sequence[str] | None = None,
) -> Circuit:
    """A verified circuit that is no worse, by default in the same library."""
    options = checked_options(
        library=library, objective=objective, effort=effort, seed=seed, passes=passes
    )
    reduction, verdict = optimization(
        circuit, options, use_dont_cares, keep_library=library is None
    )
    return reduction.circuit.with_report(Report(None, verdict, is_optimal=False))


def verify(
    circuit: Item,
    reference: Item | Sequence[int],
    *,
    any_order: bool = False,
    oracle: bool = False,
    clean: bool = False,
    contract: str | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
) -> Verdict:
    """Compare a circuit with a function or another circuit. The result is true only if proved."""
    theirs = _item(reference, checked_hints(None, outputs, bit_order))
    ours, any_order = _circuit(circuit), values.flag(any_order, "any_order")
    name = take_contract({"contract": contract, "oracle": oracle, "clean": clean})
    return CONTRACTS[name].verify(ours, theirs, any_order)


# The command line has more options, and reports how a result came about, so it calls these.


def checked_options(**given: Any) -> SynthOptions:
    from revtool.pipeline import checking

    return checking.checked_options(**given)


def choices(option: str) -> dict[str, str]:
    """The registered names that an option takes, each with a few words on it."""
    from revtool.pipeline import checking

    return {"method": checking.methods, "passes": checking.passes}[option]()


def conversion(
    item: Item, library: str | None, lines: int | str | None, measure: bool, qasm: int | None
) -> Item | CliffordT:
    """What is to be written. A circuit that was made for Clifford+T stays as it was made."""
    asked = None if library is None else Library(values.one_of([*Library], "library", library))
    trusts_constants = False
    if isinstance(item, Circuit) and (form := item.clifford_t):
        item, asked = _without_clifford_t(item), asked or Library.CLIFFORD_T
        if asked is Library.CLIFFORD_T and lines is None:
            measure, trusts_constants = measure or form.measure, not form.is_adjoint
    chosen = library_for(asked, values.flag(measure, "measure"), qasm)
    if chosen is None and lines is not None:
        raise InputError("--lines is for lowering gates; give --library nct or clifford+t too")
    if isinstance(item, Function) and (chosen or qasm):
        raise InputError("a function has no gates to lower; synth makes a circuit for it")
    if chosen is None or isinstance(item, Function):
        return item
    from revtool.pipeline.convert import converted

    limit = None if lines is None else line_rule(lines)
    return converted(item, chosen, limit, measure, trusts_constants)


def synthesis(function: Function, options: SynthOptions) -> "Synthesis":
    from revtool.pipeline.synthesize import synthesize

    return synthesize(function, options)


def saving(function: Function, options: SynthOptions, result: "Synthesis") -> "Saving | None":
    from revtool.pipeline import tradeoff

    return tradeoff.saving(function, options, result)


def optimization(
    circuit: Item, options: SynthOptions, dont_cares: bool, keep_library: bool
) -> tuple["Reduction", Verdict]:
    from revtool.pipeline.optimize import optimize

    source = _without_clifford_t(_circuit(circuit))
    if keep_library:
        options = replace(options, library=toffoli_library(source))
    elif not options.library.is_small:
        # Negative controls stay for now, since the passes remove them with fewer NOT gates.
        source = in_library(source, Library.MPMCT)
    return optimize(source, options, values.flag(dont_cares, "use_dont_cares"))


def _formats(item: Item) -> tuple[str, ...]:
    """The first is the default."""
    if isinstance(item, Function):
        return export.formats_for(item, None)
    first = ["qasm"] * bool(item.clifford_t)
    return tuple(dict.fromkeys([*first, *export.CIRCUIT_FORMATS, *pictures.FORMATS]))


def _prepared(
    item: Item,
    form: str,
    library: str | None,
    lines: int | str | None,
    measure: bool,
    qasm: int | None,
) -> Item | CliffordT:
    """What is to be written in this format."""
    qasm = None if qasm is None else values.integer(qasm, "qasm")
    is_plain = library is None and qasm is None and not measure
    if is_plain and isinstance(item, Circuit) and item.clifford_t and form != "qasm":
        if form not in pictures.FORMATS:
            cause = f"only a .qasm holds Clifford+T gates, so the .{form} has their Toffoli gates"
            warnings.warn(InputWarning(cause), stacklevel=3)
        item = _without_clifford_t(item)
    return _warned(item, library, lines, measure, qasm)


def _to_draw(item: Item | CliffordT) -> Circuit:
    if isinstance(item, CliffordT):
        raise InputError("Clifford+T gates cannot be drawn; write a .qasm, or give --library nct")
    return _circuit(item)


def _warned(
    item: Item, library: str | None, lines: int | str | None, measure: bool, qasm: int | None
) -> Item | CliffordT:
    result = conversion(item, library, lines, measure, qasm)
    lowered = result.source if isinstance(result, CliffordT) else result
    _warn_of_a_line(lines in (None, "min") and len(lowered.lines or ()) > len(item.lines or ()))
    return result


def _without_clifford_t(circuit: Circuit) -> Circuit:
    return replace(circuit, clifford_t=None) if circuit.clifford_t else circuit


def _warn_of_a_line(is_added: bool) -> None:
    if is_added:
        warnings.warn(InputWarning(ADDED_A_LINE), stacklevel=3)


def _function(given: Item | Sequence[int], hints: Hints) -> Function:
    if isinstance(item := _item(given, hints), Circuit):
        raise InputError("this is a circuit, but a function is needed; optimize takes circuits")
    return item


def _item(given: Item | Sequence[int], hints: Hints = NO_HINTS) -> Item:
    def warn(cause: str, _: int | None) -> None:
        warnings.warn(InputWarning(cause), stacklevel=2)

    if isinstance(given, Circuit | Function):
        for name in hints.flags():
            raise InputError(f"{name} is for a list of integers; for a file, give it to read")
        return given
    if isinstance(given, str | os.PathLike):
        raise InputError(
            "give a Function, or a list of integers; read opens a file, and expression a text"
        )
    # One value past the limit is enough to refuse a list, even an endless one.
    images = islice(values.in_order(given, "the function"), (1 << limits.TABLE_INPUTS) + 1)
    return from_values([values.integer(x, "a value of the function") for x in images], warn, hints)


def _path(path: Path) -> str:
    with suppress(TypeError):
        if "\0" not in (name := os.fsdecode(path)):
            return name
    raise InputError(f"the path cannot be {path!r}; give a file's name")


def _circuit(item: Item) -> Circuit:
    if not isinstance(item, Circuit):
        raise InputError("a circuit is needed; synthesize makes one, and read opens one")
    return item
