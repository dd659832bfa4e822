"""The synthesizers for a pass that makes a circuit afresh."""

from functools import partial

from revtool.analysis.contracts.embed import EMBED
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.options import SynthOptions
from revtool.model.spec import Spec
from revtool.passes.interface import Synthesizer
from revtool.pipeline.plan import plain_plan
from revtool.pipeline.schedule import best_circuit
from revtool.pipeline.targets import target_for

_PARTS = 1.5  # The synthesis gets the steps divided by this, since other passes follow it.


def synthesizers(options: SynthOptions, share: float) -> list[Synthesizer]:
    """At the least effort and then at the full one, each by every method and pass."""

    def afresh(effort: int, function: Function) -> Circuit:
        target = target_for(options, len(function.inputs)).for_search
        plain = SynthOptions(effort=effort, seed=options.seed)
        return best_circuit(
            plain_plan(Spec(function, EMBED), target, plain), share / _PARTS
        ).circuit

    return [partial(afresh, effort) for effort in dict.fromkeys([0, options.effort])]
