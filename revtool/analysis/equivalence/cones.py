"""Ask a SAT solver whether two literals of a graph can differ."""

from collections import deque
from collections.abc import Sequence

from revtool.model.xag import FALSE, XOR, Builder
from revtool.runtime import late
from revtool.runtime.solving import off_main_thread

# Work is counted in propagations, of which the solver makes some ten million a second.
_PER_NODE = 40  # Giving the solver one node's clauses counts as this many.
_PER_CALL = 2000
_PER_CONFLICT = 150


class Cones:
    """A solver that knows just the nodes that it has been asked about."""

    def __init__(self, graph: Builder) -> None:
        self._graph = graph
        self._solver = late.sat_solvers.Solver(name="glucose4", bootstrap_with=[[-1]])
        self._variables = {FALSE: 1}  # by node
        self._inputs: dict[int, int] = {}  # the same by input, counted from 0
        self._surcharge = 0

    @property
    def spent(self) -> int:
        done = self._solver.accum_stats()
        return self._surcharge + int(done["propagations"] + _PER_CONFLICT * done["conflicts"])

    def load(self, literals: Sequence[int], most: float = float("inf")) -> bool:
        """Whether all below the literals is known, or else only the nearest so many nodes."""
        variables, first, nodes = self._variables, self._graph.first, self._graph.nodes
        waiting: deque[int] = deque()

        def variable(literal: int) -> int:
            if (node := literal >> 1) not in variables:
                variables[node] = len(variables) + 1
                if node < first:
                    self._inputs[node - 1] = len(variables)
                else:
                    waiting.append(node)
            return -variables[node] if literal & 1 else variables[node]

        for literal in literals:
            variable(literal)
        clauses = []
        while waiting and len(variables) < most:
            kind, left, right = nodes[waiting[0] - first]
            x, a, b = variables[waiting.popleft()], variable(left), variable(right)
            if kind == XOR:
                clauses += [[-x, a, b], [-x, -a, -b], [x, -a, b], [x, a, -b]]
            else:
                clauses += [[-x, a], [-x, b], [x, -a, -b]]
            self._surcharge += _PER_NODE
        self._solver.append_formula(clauses)
        return not waiting

    def can_differ(self, a: int, b: int, propagations: int) -> bool | None:
        """None if the budget runs out. The literals have been loaded."""
        x, y = (self._variables[each >> 1] * (-1 if each & 1 else 1) for each in (a, b))

        def solve() -> bool | None:
            for assumptions in ([x, -y], [-x, y]):
                self._solver.prop_budget(propagations)
                if (answer := self._solver.solve_limited(assumptions)) is not False:
                    return answer and True
            return False

        self._surcharge += _PER_CALL
        return off_main_thread(solve)

    def witness(self) -> dict[int, bool]:
        """After a difference, the values of the inputs that the solver knows."""
        model = self._solver.get_model()
        self._surcharge += len(model)
        return {i: v <= len(model) and model[v - 1] > 0 for i, v in self._inputs.items()}
