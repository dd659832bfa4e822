"""What each effort may spend. The table is in `step_budget`, and only the pipeline reads it.

Everything is a count and never a time, so a result does not depend on the machine.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

T = TypeVar("T")

EFFORTS = range(4)
K, M, G = 10**3, 10**6, 10**9


@dataclass(frozen=True)
class Shared:
    """A budget of steps, of which one job or one part of a job may spend a share."""

    share: float

    def shared_among(self, parts: float) -> Self:
        return replace(self, share=self.share / parts)

    def part_of(self, steps: int) -> int:
        return int(steps * self.share)


@dataclass(frozen=True)
class Minimising(Shared):
    """The ESOP minimiser. A step is one cube scanned."""

    steps: int
    steps_per_term: int
    walks: int  # This many random walks run side by side, with different seeds.


@dataclass(frozen=True)
class Routing(Shared):
    """The stage decomposition."""

    planning: int  # A step is one leaf of a pseudo-Kronecker tree, and takes about a nanosecond.
    plans: int
    minimising: int
    minimising_per_term: int
    uses_dont_cares: bool
    placements: int  # This many ways to put the outputs on the lines are tried.
    placed_rows: int  # Those placements have at most this many rows together.
    runners_up: int  # This many plans become circuits, beside the smallest plan.
    runners_up_terms: int  # Those plans have at most this many cubes together.


@dataclass(frozen=True)
class Searching(Shared):
    """The beam search."""

    steps: int
    # The steps are multiplied by this where gates differ in cost, since a path of cheap gates is
    # longer.
    for_cost: int
    widest: int  # The beam keeps at most this many states; more save a small function no gate.
    placements: int


@dataclass(frozen=True)
class Annealing(Shared):
    """The annealer. A step is one gate visited."""

    steps: int
    moves_per_gate: int


@dataclass(frozen=True)
class Rewriting(Shared):
    """The XAGs of the network method. A step is one node visited in one traversal."""

    steps: int
    steps_per_node: int
    sweeping: int  # SAT sweeping may take this many propagations to merge equal nodes.
    graphs: int  # All first XAGs get the steps of effort 0, and then this many get these steps.
    # An XAG is placed on lines at least once, and until this many nodes are placed.
    placed_nodes: int
    evicting: int  # The tries to pebble one oracle may take this many stages times lines in all.
    circuits: int  # This many placements go through the passes.


@dataclass(frozen=True)
class Sorting(Shared):
    """BSSSN."""

    forms: int
    forms_alone: int  # BSSSN tries this many forms when the user names it.
    rows: int  # All the forms together sort at most this many rows.


class Proving(NamedTuple):
    """The exact method."""

    mct_gates: int  # Meeting in the middle on four lines reaches this many gates.
    mpmct_gates: int
    sat_gates: int
    sat_states: int  # SAT is tried where the lines times the rows are at most this.
    sat_conflicts: int


class StepBudget(NamedTuple):
    """The steps of one job, or of the passes over one circuit."""

    share: float
    alone: int  # The steps are multiplied by this for a method that the user names.
    circuits: int  # This many of a portfolio's circuits go through the passes.
    # Those circuits have at most this many gates together, though one always goes.
    circuits_gates: int
    # Under `auto`, a longer circuit skips the slow passes that annealing leaves little to find.
    polished_gates: int
    minimising: Minimising
    routing: Routing
    searching: Searching
    rewriting: Rewriting
    sorting: Sorting
    proving: Proving
    swapping: int  # The cycles method tries this many groups of swaps in all.
    walked_lines: int
    mixing: int  # The linear method may make this many BDD nodes to find CNOTs among the inputs.
    cores: int  # It tries this many forms of the core of a mostly linear permutation.
    annealing: Annealing
    # Its steps are divided by this for the gates of a short circuit that a method has made.
    after_methods: float
    ncv: Annealing  # This annealer works on NCV gates, and its step is one move.
    per_cnot: int  # The search for the CNOTs of a linear map may score this many moves for each.
    cnots: int  # All the runs of CNOTs between a circuit's other gates share this many moves.
    flips: int  # The walk towards fewer products in a bilinear map may take this many flips.
    folding: int  # The search for T gates that cancel may look at this many.
    scheduling: int  # The sweeps that order gates for depth may visit this many in all.
    garbage_tail: int  # A gate onto a garbage line is tried among this many last gates.
    # Each pass skips a longer circuit. One that is not listed runs at any size.
    most_gates: Mapping[str, int]
    is_alone: bool = False  # No other method runs, so this one must give a circuit.

    @property
    def least(self) -> "StepBudget":
        """The budget of effort 0, with which a method tests which of its ideas is worth more."""
        return step_budget(0, self.share)


def step_budget(effort: int, share: float = 1) -> StepBudget:
    """`share` is the part of the steps that one piece of a larger job may take."""

    def row(*by_effort: T) -> T:
        return by_effort[effort]

    # fmt: off
    return StepBudget(
        share,
        # At effort:                 0          1          2          3
        alone=row(                   1,         3,         1,         1),
        circuits=row(                1,         4,         8,        16),
        circuits_gates=row(          0,       400,     2 * K,    10 * K),
        polished_gates=row(     10 * K,       300,    20 * K,   160 * K),
        minimising=Minimising(share,
            steps=row(          30 * M,   500 * M,    15 * G,   100 * G),
            steps_per_term=row( 30 * K,   150 * K,    20 * M,   100 * M),
            walks=row(               1,         1,         2,         2),
        ),
        routing=Routing(share,
            planning=row(            0,   450 * M,    15 * G,   100 * G),
            plans=row(               1,        10,       240,      1200),
            minimising=row(     10 * M,   600 * M,    15 * G,   100 * G),
            minimising_per_term=row(10 * K, 150 * K,     4 * M,    20 * M),
            uses_dont_cares=row( False,      True,      True,      True),
            placements=row(          2,         4,        12,        24),
            placed_rows=row(       512,      1024,      2048,      4096),
            runners_up=row(          0,         2,         8,        12),
            runners_up_terms=row(    0,       200,       400,       600),
        ),
        searching=Searching(share,
            steps=row(         100 * M,   620 * M,    20 * G,   100 * G),
            for_cost=row(            1,         3,         1,         1),
            widest=row(         20 * K,       700,    20 * K,    20 * K),
            placements=row(          1,         3,         5,         7),
        ),
        rewriting=Rewriting(share,
            steps=row(          40 * K,   300 * K,     2 * M,    12 * M),
            steps_per_node=row(      5,       120,      1000,      6000),
            sweeping=row(            0,    30 * M,   200 * M,     1 * G),
            graphs=row(              0,         2,         4,         6),
            placed_nodes=row(      400,     3 * K,    20 * K,   100 * K),
            evicting=row(       50 * K,   500 * K,     3 * M,    15 * M),
            circuits=row(            1,         1,         2,         4),
        ),
        sorting=Sorting(share,
            forms=row(               2,         8,       256,      1024),
            forms_alone=row(         2,        64,       256,      1024),
            rows=row(          1 << 17,   1 << 17,   1 << 19,   1 << 21),
        ),
        proving=Proving(
            mct_gates=row(           6,        11,        12,        13),
            mpmct_gates=row(         4,         8,         9,         9),
            sat_gates=row(           4,         9,        11,        12),
            sat_states=row(         64,       192,       448,       512),
            sat_conflicts=row(    1500,    15 * K,   300 * K,     3 * M),
        ),
        swapping=row(            1 * K,    10 * K,    80 * K,   600 * K),
        cores=row(                   1,         6,        20,        60),
        mixing=row(            200 * K,     1 * M,     8 * M,    50 * M),
        walked_lines=row(           10,        12,        13,        14),
        annealing=Annealing(share,
            steps=row(          10 * M,   300 * M,     8 * G,    50 * G),
            moves_per_gate=row(    200,    9 * K,    60 * K,   400 * K),
        ),
        after_methods=row(           1,         2,         1,         1),
        ncv=Annealing(share,
            steps=row(         100 * K,     4 * M,    40 * M,   300 * M),
            moves_per_gate=row(  1 * K,    30 * K,   200 * K,     1 * M),
        ),
        per_cnot=row(          100 * K,     4 * M,    30 * M,   200 * M),
        cnots=row(                   0,     4 * M,    40 * M,   300 * M),
        flips=row(               1 * M,    20 * M,   200 * M,     2 * G),
        folding=row(          100 * K,     2 * M,    20 * M,   100 * M),
        scheduling=row(          2 * K,    60 * K,   500 * K,     4 * M),
        garbage_tail=row(            0,        12,        12,        12),
        most_gates={
            "annealing": row(   20 * K,     1 * M,     8 * M,    64 * M),
            "cnots": row(            0,    20 * K,   160 * K,  1280 * K),
            "constants": row(      400,    20 * K,   160 * K,  1280 * K),
            "groups": row(          60,     3 * K,    24 * K,   192 * K),
            "nots": row(         4 * K,   200 * K,  1600 * K, 12800 * K),
            "products": row(     2 * K,    50 * K,   400 * K,  3200 * K),
            "templates": row(        8,    20 * K,   160 * K,  1280 * K),
            "useless": row(        100,    20 * K,   160 * K,  1280 * K),
        },
    )
    # fmt: on
