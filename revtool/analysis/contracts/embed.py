"""The default contract: the outputs are right, and any other line may end as garbage."""

from revtool.analysis.contracts.phase import PHASE
from revtool.analysis.equivalence import checks
from revtool.model.circuit import EMBED_NAME, Circuit
from revtool.model.function import Function
from revtool.model.spec import Contract
from revtool.model.verdict import Verdict


class Embed(Contract):
    name = EMBED_NAME
    summary = "Allow garbage."
    has_dont_cares = True
    is_marked = True

    def verify(self, circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
        if circuit.contract == PHASE.name:
            return PHASE.verify(circuit, reference, any_order)
        return checks.verify(circuit, reference, any_order)


EMBED = Embed()
