"""An oracle on any lines at all, provided that three of them are no inputs.

To add f g to a line t, borrow two others d and e. Add d e to t four times, and between those add f
to d, g to e, f to d again, and at last g to e. Each of those additions may borrow the other two of
the three lines in turn (Ben-Or and Cleve, "Computing algebraic formulas using a constant number of
registers", 1992). Any further line keeps the value that saves the most gates, while that is of use.

Cost: the gates double with each level of ANDs that has no line, so this is a last resort.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from operator import or_

from revtool.analysis.equivalence.checks import fault
from revtool.gf2.spans import transposed
from revtool.model.bits import mask_of, members, ones
from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.network.atoms import Atoms
from revtool.network.gathering import cnot, product_onto, sum_onto
from revtool.runtime import progress

_MOST_GATES = 250_000  # A longer circuit is of little use, and slow to price.
_MOST_VISITS = 3_000_000  # of atoms, while the plan is made; about five seconds

Job = tuple[int, tuple[int, ...]]  # an atom, and the lines that it is added to
Polynomial = frozenset[int]  # its monomials, each as a mask of variables


@dataclass(frozen=True, eq=False)
class _Block:
    """It does its jobs and changes nothing else, given the kept atoms on the first spare lines.

    The other spare lines must be 0.
    """

    jobs: tuple[Job, ...]
    kept: tuple[int, ...]  # 0 for a line that is taken, but not to be read
    parts: Sequence["Pins | _Block"]
    is_spelled_out: bool = False  # Its one job is done from the atom's operands.

    @cached_property
    def size(self) -> int:
        return sum(part.size if isinstance(part, _Block) else 1 for part in self.parts)

    def gates(self) -> Iterator[Pins]:
        for part in self.parts:
            yield from part.gates() if isinstance(part, _Block) else [part]


def place(atoms: Atoms, width: int) -> list[Pins]:
    """Gates that are proved to add the outputs to the lines after the inputs. Raises FullError."""
    planner = _Planner(atoms, width)
    outputs = range(atoms.inputs, atoms.inputs + len(atoms.outputs))
    reach = enumerate(transposed(atoms.outputs, len(atoms.operands)))
    jobs = tuple((x, tuple(outputs[j] for j in members(own))) for x, own in reach if own)
    try:
        whole = planner.block(jobs, ())
    except RecursionError:
        raise FullError from None
    planner.check(whole)
    return list(whole.gates())


class _Planner:
    def __init__(self, atoms: Atoms, width: int) -> None:
        if width < atoms.inputs + 3:
            raise FullError
        self._operands, self._inputs = atoms.operands, atoms.inputs
        self._borrowed = range(atoms.inputs, atoms.inputs + 3)
        self._spare = range(atoms.inputs + max(len(atoms.outputs), 3), width)
        self._visits, self._cones = 0, list[int]()
        for atom, forms in enumerate(atoms.operands):
            own = (self._cones[x] for form in forms for x in members(form))
            self._cones.append(reduce(or_, own, 1 << atom))
        self.block, self.check = cache(self._block), cache(self._check)
        self._spelled_out = cache(self._from_operands)

    def _lines(self, kept: Sequence[int]) -> dict[int, int]:
        lines = {atom: line for atom, line in zip(kept, self._spare, strict=False) if atom}
        return {i + 1: i for i in range(self._inputs)} | lines

    def _part(self, jobs: Sequence[Job], kept: Sequence[int]) -> _Block:
        """Without the kept atoms that it cannot use, so that it serves in more places."""
        cone = reduce(or_, (self._cones[atom] for atom, _ in jobs))
        return self.block(tuple(jobs), tuple(atom * (cone >> atom & 1) for atom in kept))

    def _block(self, jobs: tuple[Job, ...], kept: tuple[int, ...]) -> _Block:
        parts, left = list[Pins | _Block](), list(jobs)
        while len(kept) < len(self._spare) and (best := self._worth_a_line(left, kept)):
            toggle = self._part([(best, (self._spare[len(kept)],))], (*kept, 0))
            users = [job for job in left if self._cones[job[0]] >> best & 1]
            parts += toggle, self._part(users, (*kept, best)), toggle
            left = [job for job in left if job not in users]
        for atom, targets in left:
            if atom <= self._inputs or atom in kept:
                parts += (x for line in targets for x in sum_onto(line, [atom], self._lines(kept)))
            else:
                copies = [cnot(targets[0], line) for line in targets[1:]]
                parts += [*copies, self._spelled_out(atom, targets[0], kept), *copies]
        if (block := _Block(jobs, kept, parts)).size > _MOST_GATES:
            raise FullError
        return block

    def _worth_a_line(self, jobs: Sequence[Job], kept: Sequence[int]) -> int | None:
        """The atom that saves the most, by its gates and by the times that it is made."""
        absent, times = ~(ones(self._inputs + 1) | mask_of(kept)), Counter(x for x, _ in jobs)
        reads: dict[int, list[list[int]]] = {}
        for atom in reversed(range(max(times, default=0) + 1)):
            if times[atom] and absent >> atom & 1:
                reads[atom] = [list(members(form & absent)) for form in self._operands[atom]]
                for other in (x for own in reads[atom] for x in own):
                    times[other] += len(reads[atom]) * times[atom]
        self._visits += len(self._operands) // 8 + sum(
            len(x) for own in reads.values() for x in own
        )
        progress.report("planning the lines", self._visits, _MOST_VISITS)
        if self._visits > _MOST_VISITS:
            raise FullError
        costs: dict[int, int] = {}
        for atom, own in reversed(reads.items()):
            inner = sum(costs[x] for each in own for x in each)
            costs[atom] = 2 * inner + (1 << sum(map(bool, own))) if len(own) == 2 else inner
        savings = {
            atom: (times[atom] - 2) * cost + times[atom] // 2 for atom, cost in costs.items()
        }
        return max((x for x in savings if savings[x] > 0), key=savings.__getitem__, default=None)

    def _from_operands(self, atom: int, line: int, kept: tuple[int, ...]) -> _Block:
        lines = self._lines(kept)
        absent = ~mask_of([0, *lines])

        def added(form: int, onto: int) -> list[Pins | _Block]:
            blocks = (self._part([(x, (onto,))], kept) for x in members(form & absent))
            return [*sum_onto(onto, members(form & ~absent), lines), *blocks]

        if len(self._operands[atom]) == 1:
            return _Block(((atom, (line,)),), kept, added(self._operands[atom][0], line), True)
        borrowed = (x for x in self._borrowed if x != line)
        factors, changes = [], []
        for stand_in, form in enumerate(self._operands[atom], len(self._operands)):
            if form & absent:
                lines[stand_in] = next(borrowed)
                changes.append(added(form, lines[stand_in]))
            factors.append(frozenset([stand_in] if form & absent else members(form)))
        product = product_onto(line, tuple(factors), lines)
        parts = [x for change in changes * 2 for x in (*product, *change)]
        return _Block(((atom, (line,)),), kept, parts or product, True)

    def _check(self, block: _Block) -> None:
        """In polynomials, with a variable for each atom and for each line of unknown value.

        Each inner block is taken at its word, once the lines are seen to hold what it expects.
        """

        def total(form: int) -> Polynomial:
            return frozenset(1 << atom if atom else 0 for atom in members(form))

        def expected(line: int, kept: Sequence[int]) -> Polynomial | None:
            if line in self._spare[len(kept) :]:
                return frozenset()
            atom = (
                line + 1
                if line < self._inputs
                else line in self._spare and kept[line - self._spare.start]
            )
            return total(1 << atom) if atom else None

        def start(line: int) -> Polynomial:
            known = expected(line, block.kept)
            return total(1 << len(self._operands) + line) if known is None else known

        changes = defaultdict[int, Polynomial](frozenset)
        for part in block.parts:
            if isinstance(part, Pins):
                factors = [
                    start(x) ^ changes[x] ^ total(x in part.negative) for x in part.lines[:-1]
                ]
                changes[part.targets[0]] ^= _product(factors)
                continue
            self.check(part)
            for line in {*changes, *self._spare[: max(len(block.kept), len(part.kept))]}:
                if expected(line, part.kept) not in (None, start(line) ^ changes[line]):
                    raise fault()
            for atom, targets in part.jobs:
                changes |= {line: changes[line] ^ total(1 << atom) for line in targets}
        for atom, targets in block.jobs:
            forms = self._operands[atom] if block.is_spelled_out else [1 << atom]
            changes |= {line: changes[line] ^ _product(map(total, forms)) for line in targets}
        if any(changes.values()):
            raise fault()


def _product(factors: Iterable[Polynomial]) -> Polynomial:
    terms = frozenset([0])
    for factor in factors:
        terms = frozenset(
            x for x, n in Counter(a | b for a in terms for b in factor).items() if n % 2
        )
    return terms
