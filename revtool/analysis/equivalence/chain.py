"""A chain of proofs, from a function to a circuit that is too large to compare with it at once.

A chain grows only by a proof that the next graph or circuit equals its end. So a step of the
synthesis that has no link cannot be passed over: the chain then does not end at the result.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from revtool.analysis.equivalence import addends, products, provers
from revtool.analysis.equivalence.checks import fault, is_proved, prove, prove_kept
from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.equivalence.promises import as_oracle
from revtool.analysis.equivalence.rewrites import Rewrites
from revtool.analysis.equivalence.sweeping import swept
from revtool.analysis.matching.wiring import Ports
from revtool.analysis.simulation.patterns import PROBES
from revtool.analysis.simulation.signatures import Signatures
from revtool.model.circuit import EMBED_NAME, Circuit
from revtool.model.function import Function
from revtool.model.parts import Part, part_below, with_parts
from revtool.model.pins import pins_of
from revtool.model.verdict import Verdict
from revtool.model.xag import FALSE, Xag


@dataclass(frozen=True)
class GraphChain:
    """A graph, and the function that it is proved to compute.

    `function` is None if a proof gave up, or if the final circuit will be compared with the
    function directly. Later graphs are then taken without a proof.
    """

    graph: Xag
    function: Function | None = None

    @classmethod
    def from_function(cls, function: Function, graph: Xag) -> "GraphChain":
        """The first link, for a function that is given as a netlist."""
        assert isinstance(function.definition, Xag)
        return cls(function.definition, function).then(graph, are_alike=False)

    def then(self, graph: Xag, are_alike: bool = True) -> "GraphChain":
        """Raises VerificationError if the two graphs differ."""
        if self.function is None or graph == self.graph:
            return GraphChain(graph, self.function)
        # Unlike `is_proved`, this lets a graph of any size fill the netlist's don't-cares.
        answer = provers.between_graphs(graph, self.graph, are_alike)
        if answer and answer[0] is not None:
            raise fault()
        return GraphChain(graph, self.function if answer else None)

    def then_if_quick(self, graph: Xag) -> "GraphChain | None":
        """None unless a quick proof holds. Raises VerificationError if the two graphs differ."""
        if self.function is not None and graph != self.graph:
            if not (answer := provers.briefly(graph, self.graph)):
                return None
            if answer[0] is not None:
                raise fault()
        return GraphChain(graph, self.function)

    def then_replaced(self, parts: Mapping[int, Part]) -> "GraphChain":
        """With these nodes computed anew. A part whose proof gives up is left out."""

        def holds(root: int, part: Part) -> bool:
            old = part_below(self.graph, root)
            link = GraphChain(old.graph, self.function).then(part.graph, are_alike=False)
            return old.inputs == part.inputs and link.function is self.function

        proved = {root: part for root, part in parts.items() if holds(root, part)}
        return GraphChain(with_parts(self.graph, proved), self.function)

    def then_multiplied_out(self, graph: Xag) -> "GraphChain":
        """For a graph with other products in its bilinear blocks."""
        if self.function and products.are_equal(graph, self.graph):
            return GraphChain(graph, self.function)
        return self.then(graph)

    def then_swept(self, budget: int) -> "GraphChain":
        """With the nodes merged that SAT proves equal."""
        return GraphChain(swept(self.graph, Signatures(self.graph), budget), self.function)

    def then_rewritten(self, graph: Xag, checker: Rewrites | None) -> "GraphChain":
        if checker and checker.start == self.graph and checker.lead_to(graph):
            return GraphChain(graph, self.function)
        return self.then(graph)

    def then_placed(self, circuit: Circuit, inputs: list[int]) -> "CircuitChain | None":
        """For a circuit with the inputs on these lines. None if the proof gives up."""
        ports, graph = Ports(circuit, inputs, circuit.output_order), self.graph
        if circuit.is_oracle:
            ports = Ports(circuit, range(circuit.work_lines.start), range(len(circuit.lines)))
            graph = as_oracle(graph, [FALSE] * len(circuit.work_lines))
        return CircuitChain(circuit, self.function) if is_proved(ports.xag, graph) else None


@dataclass(frozen=True)
class CircuitChain:
    """A circuit, and the function, if any, that it is proved to compute.

    Even if `function` is None, an oracle is proved to be an oracle for every value of its outputs.
    """

    circuit: Circuit
    function: Function | None
    gap: str = ""  # names a link whose proof gave up

    @classmethod
    def from_cubes(cls, oracle: Circuit, function: Function) -> "CircuitChain | None":
        """If its gates read only inputs and flip only outputs, y = 0 proves it for every y."""
        inputs = set(oracle.input_lines)
        for gate in pins_of(oracle.gates):
            reads = (*gate.positive, *gate.negative)
            if len(gate.targets) > 1 or gate.targets[0] in inputs or not inputs.issuperset(reads):
                raise fault()
        return cls(oracle, function) if prove(oracle, function).proved else None

    @classmethod
    def from_table(cls, oracle: Circuit, function: Function) -> "CircuitChain | None":
        """For an oracle that reads its outputs mostly in CNOTs. None if the proof gives up."""
        return cls(oracle, function) if addends.adds_table(oracle, function.table) else None

    def then(self, circuit: Circuit) -> "CircuitChain | None":
        """None if the proof gives up. Raises VerificationError if the two circuits differ."""
        check = prove_kept if circuit.contract == EMBED_NAME else prove
        if circuit is self.circuit or check(circuit, self.circuit).proved:
            return replace(self, circuit=circuit)
        return None

    def then_lowered(self, circuit: Circuit) -> "CircuitChain":
        """For the result of lowering, which has proved each of its pieces."""
        check_rewritten(circuit, self.circuit)
        return replace(self, circuit=circuit)

    def then_substituted(self, circuit: Circuit) -> "CircuitChain":
        """For an oracle in which one part has given way to another with a proof of its own."""
        width = max(len(circuit.lines), len(self.circuit.lines))
        check_rewritten(circuit.with_work_lines(width - len(circuit.lines)), self.circuit)
        return replace(self, circuit=circuit)

    def verdict_on(self, function: Function) -> Verdict | None:
        if function != self.function:
            return None
        if self.gap:
            return Verdict("link by link", PROBES, False, None, missing_link=self.gap)
        return Verdict("link by link", 1 << len(function.inputs), True, None)
