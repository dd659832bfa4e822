"""Run the passes. A pass's result is kept only if it is better, so a circuit never gets worse."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from revtool.analysis.costs import rank
from revtool.model.circuit import Circuit
from revtool.model.options import Library, SynthOptions
from revtool.passes.annealing import anneal
from revtool.passes.constants import choose_constants, use_constants
from revtool.passes.garbage import live, use_garbage
from revtool.passes.polarity import positive_in_order, share_nots
from revtool.passes.templates import apply_templates
from revtool.passes.useless import remove_useless


class Pass(NamedTuple):
    run: Callable[[Circuit, SynthOptions], Circuit]
    most_gates: int  # at effort 1; a larger circuit skips the pass
    repeats: bool = True  # a search runs once, and the rest until nothing changes


ANY_SIZE = 1 << 40
LOWERING = "positive controls"
_SIZE_BY_EFFORT = (0.02, 1, 8, 64)

# These keep the whole permutation.
PASSES = {
    "NOT gates": Pass(share_nots, 200_000),
    "annealing": Pass(anneal, 1_000_000, repeats=False),
    "useless gates": Pass(remove_useless, 1500),
    "templates": Pass(apply_templates, 150),
}


@dataclass(frozen=True)
class Reduction:
    circuit: Circuit
    saved: Mapping[str, int]  # gates, by pass; negative where gates were added


def dont_care_passes(loose: int) -> dict[str, Pass]:
    """These keep only the outputs that are not garbage, on the inputs that the constants allow."""
    return {
        "constant inputs": Pass(use_constants, 20_000),
        "free garbage": Pass(use_garbage, ANY_SIZE),
        "choice of constants": Pass(partial(choose_constants, loose=loose), ANY_SIZE),
    }


def _anneal_freely(circuit: Circuit, options: SynthOptions, loose: int) -> Circuit:
    """The annealer's price leaves out the NOT gates that garbage and loose constants absorb."""
    return choose_constants(live(anneal(circuit, options, circuit.garbage, loose)), options, loose)


def reduce(
    circuit: Circuit,
    options: SynthOptions,
    passes: Mapping[str, Pass] = PASSES,
    dont_cares: bool = False,
    loose: int = 0,
) -> Reduction:
    """A reduced circuit in the library. `loose` masks the constants that may be changed."""
    saved: Counter[str] = Counter()
    if options.library is Library.MCT and circuit.has_negative_controls:
        lowered = circuit.with_gates(positive_in_order(circuit.gates))
        saved[LOWERING], circuit = len(circuit.gates) - len(lowered.gates), lowered
    if dont_cares:
        freer = partial(_anneal_freely, loose=loose)
        passes = dont_care_passes(loose) | dict(passes)
        passes["annealing"] = passes["annealing"]._replace(run=freer)

    waiting = dict(passes) if options.optimize else {}
    left_alone: dict[str, Circuit] = {}
    cost = rank(circuit, options.objective)
    while names := [name for name in waiting if left_alone.get(name) is not circuit]:
        for name in names:
            run, most_gates, _ = waiting[name] if waiting[name].repeats else waiting.pop(name)
            if len(circuit.gates) <= most_gates * _SIZE_BY_EFFORT[options.effort] * options.share:
                result, before = run(circuit, options), circuit
                if result is not circuit and (new := rank(result, options.objective)) < cost:
                    circuit, cost = result, new
                saved[name] += len(before.gates) - len(circuit.gates)
            left_alone[name] = circuit
    return Reduction(circuit, saved)
