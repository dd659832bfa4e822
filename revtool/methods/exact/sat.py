"""Is there a circuit of at most k gates? As a formula for a SAT solver.

After Große, Wille, Dueck and Drechsler's exact synthesis. There is a copy of the circuit for each
row, and all share the gates' variables. The solver also picks the added constants and, unless they
are pinned, the outputs' lines. Don't-cares and garbage are simply left unconstrained.

Cost: rows x lines x k variables; the solver is stopped after a number of conflicts.
"""

from collections.abc import Sequence
from itertools import combinations, count, pairwise

from revtool.methods.problem import Problem
from revtool.model.bits import mask_of, members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.runtime import late, progress
from revtool.runtime.solving import off_main_thread

_TRUE = 1
_CONFLICTS_PER_CALL = 15_000  # about a second, which keeps Ctrl-C and the progress bar prompt
_POLISHING_CONFLICTS = 2000


class Formula:
    def __init__(self, problem: Problem, library: Library, gates: int) -> None:
        self._problem, self._numbers = problem, count(_TRUE + 1)
        self._solver = late.sat_solvers.Solver(name="cadical153")
        self._add = self._solver.add_clause
        self._add([_TRUE])
        self._gates = [self._gate(library) for _ in range(gates)]
        self._constants = {line: next(self._numbers) for line in members(problem.loose)}
        self._places = self._choose_places()
        self._order_gates()
        for row in range(1 << len(problem.inputs)):
            self._require(row)

    def solve(self, conflicts: int) -> bool | None:
        """None if the solver gave up."""
        return self._solve([], conflicts)

    @property
    def conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def circuit(self) -> Circuit:
        """After a solution: one with few controls, and no negative one or 1 that it can spare."""
        true = set(self._solver.get_model())
        controls = [v for _, positive, negative in self._gates for v in (*positive, *negative)]
        totalizer = late.sat_counting.ITotalizer
        total = off_main_thread(totalizer, controls, len(controls), next(self._numbers))
        self._solver.append_formula(total.cnf.clauses)
        assumed: list[int] = []

        def tighten(more: Sequence[int]) -> bool:
            nonlocal true
            if found := bool(self._solve([*assumed, *more], _POLISHING_CONFLICTS)):
                true = set(self._solver.get_model())
                assumed.extend(more)
            return found

        tighten([-v for _, _, negative in self._gates for v in negative if v != -_TRUE])
        tighten([-v for v in self._constants.values()])
        while (used := sum(v in true for v in controls)) and tighten([-total.rhs[used - 1]]):
            pass

        def chosen(variables: Sequence[int]) -> int:
            return mask_of(line for line, v in enumerate(variables) if v in true)

        gates = (Gate(chosen(t), chosen(p), chosen(n)) for t, p, n in self._gates)
        places = tuple(chosen(lines).bit_length() - 1 for lines in self._places)
        circuit = self._problem.circuit(places, (gate for gate in gates if gate.targets))
        ones = mask_of(line for line, v in self._constants.items() if v in true)
        return circuit.with_constants_flipped(ones)

    def _solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        for done in range(0, max(conflicts, 1), _CONFLICTS_PER_CALL):
            progress.report(f"trying {len(self._gates)} gates", done, max(conflicts, 1))
            self._solver.conf_budget(max(min(conflicts - done, _CONFLICTS_PER_CALL), 1))
            result: bool | None = off_main_thread(self._solver.solve_limited, assumptions)
            if result is not None:
                return result
        return None

    def _fresh(self) -> list[int]:
        return [next(self._numbers) for _ in range(self._problem.width)]

    def _at_most_one(self, variables: Sequence[int]) -> None:
        for a, b in combinations(variables, 2):
            self._add([-a, -b])

    def _gate(self, library: Library) -> tuple[list[int], list[int], list[int]]:
        """A gate with no target does nothing, which allows for fewer gates."""
        targets, positive = self._fresh(), self._fresh()
        negative = self._fresh() if library is Library.MPMCT else [-_TRUE] * len(targets)
        self._at_most_one(targets)
        for roles in zip(targets, positive, negative, strict=True):
            self._at_most_one(roles)
        return targets, positive, negative

    def _choose_places(self) -> list[list[int]]:
        places = [self._fresh() for _ in self._problem.function.outputs]
        for j, lines in enumerate(places):
            self._add(lines if self._problem.pinned is None else [lines[self._problem.pinned[j]]])
            self._at_most_one(lines)
        for outputs in zip(*places, strict=True):
            self._at_most_one(outputs)
        return places

    def _order_gates(self) -> None:
        """Idle gates come first, and neighbours that commute are sorted by target."""
        for (first, *ours), (second, *theirs) in pairwise(self._gates):
            for line, variable in enumerate(first):
                self._add([-variable, *second])
                for lower in range(line):
                    reads = [*(c[lower] for c in ours), *(c[line] for c in theirs)]
                    self._add([-variable, -second[lower], *reads])

    def _require(self, row: int) -> None:
        problem, table = self._problem, self._problem.function.table
        if not any(care >> row & 1 for care in table.care):
            return
        start = problem.ones | mask_of(problem.inputs[~bit] for bit in members(row))
        signs = (_TRUE if start >> line & 1 else -_TRUE for line in range(problem.width))
        state = [self._constants.get(line, sign) for line, sign in enumerate(signs)]
        for gate in self._gates:
            state = self._step(state, *gate)
        for lines, on, care in zip(self._places, table.on, table.care, strict=True):
            for place, value in zip(lines, state, strict=True) if care >> row & 1 else ():
                self._add([-place, value if on >> row & 1 else -value])

    def _step(
        self, state: list[int], targets: list[int], positive: list[int], negative: list[int]
    ) -> list[int]:
        fires, blocks, after = next(self._numbers), self._fresh(), self._fresh()
        self._add([fires, *blocks])
        for old, new, target, one, zero, block in zip(
            state, after, targets, positive, negative, blocks, strict=True
        ):
            self._solver.append_formula(
                [
                    *([-fires, -one, old], [-fires, -zero, -old]),
                    *([-block, old, one], [-block, -old, zero]),
                    *([target, -old, new], [target, old, -new]),
                    *([fires, -old, new], [fires, old, -new]),
                    *([-target, -fires, old, new], [-target, -fires, -old, -new]),
                ]
            )
        return after
