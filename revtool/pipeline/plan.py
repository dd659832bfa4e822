"""The plan: the jobs that may give a circuit for a request, worked out before any of them runs.

Transforms turn the request into subproblems. On each, a direct method gets a job as it is. The
other methods get one for each target that they can search towards, and each number of lines.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from revtool.gf2.functions import as_complete_affine
from revtool.methods.affine import AFFINE
from revtool.methods.exact import EXACT, three_lines
from revtool.methods.interface import Method
from revtool.methods.lookup import LOOKUP, has_no_rival
from revtool.methods.plugin import as_method
from revtool.methods.problem import MANY_INPUTS, is_large_netlist, is_tiny
from revtool.methods.registry import METHODS
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.matrix import Matrix
from revtool.model.options import AUTO, SynthOptions
from revtool.model.spec import Spec, Transformed
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.pipeline.named import methods_for, own_method
from revtool.pipeline.targets import search_targets
from revtool.pipeline.transforms import TRANSFORMS, Transform, other_contracts
from revtool.pipeline.widths import ends, widths_for
from revtool.runtime.effort import StepBudget, step_budget

_NOT_FOR_AFFINE = "is no match for the search for CNOTs on an affine function"
_NOT_FOR_RANDOM = "is no match for lookup on a large table with no structure"


class Subproblem(NamedTuple):
    specs: tuple[Spec, ...]  # Each needs a circuit, and all are solved alike.
    target: Target
    transforms: tuple[Transformed, ...] = ()  # those that lead from the request to here

    @property
    def is_restored(self) -> bool:
        """Whether its circuits need further gates to meet the request."""
        return any(each.restore for each in self.transforms)


@dataclass(frozen=True, eq=False)
class Portfolio:
    """One job for each of these methods. Their circuits compete for the steps of the passes."""

    subproblem: Subproblem
    target: Target
    methods: tuple[Method, ...]
    share: float = 1  # of the effort's steps
    follows: "Portfolio | None" = None  # It runs only while it keeps up with this wider one.
    is_fallback: bool = False  # It runs only if no direct method leaves a line to spare.

    @property
    def is_direct(self) -> bool:
        return self.methods[0].is_direct


@dataclass(frozen=True)
class Plan:
    spec: Spec
    target: Target
    options: SynthOptions
    portfolios: tuple[Portfolio, ...]  # in the order in which they start
    left_out: dict[str, str]  # why, by the method's name

    @property
    def runs_all(self) -> bool:
        """Whether every portfolio runs to the end, so that allowing more cannot do worse."""
        return is_tiny(self.spec) and not self.target.is_indirect

    @cached_property
    def has_one_method(self) -> bool:
        return len({x.name for each in self.portfolios for x in each.methods}) == 1

    def efforts(self, method: Method) -> range:
        """Those at which the method's jobs run."""
        first = 0 if self.has_one_method else method.efforts.start
        return range(first, min(method.efforts.stop, self.options.effort + 1))

    def steps(self, method: Method, effort: int, share: float) -> StepBudget:
        """A method that is named also gets the steps that the others would have had."""
        if self.has_one_method and self.options.method != AUTO and not method.is_direct:
            share *= step_budget(effort).alone
        return step_budget(effort, share)._replace(is_alone=self.has_one_method)


def plan_for(spec: Spec, target: Target, options: SynthOptions) -> Plan:
    """Raises LimitError if the method that the options name cannot do the work."""
    request = Subproblem((spec,), target)
    if own := own_method(options):  # It is called once, on the function as the user gave it.
        if target.is_phase:  # It gives an oracle, as the built-in methods do.
            [oracle] = spec.contract.transforms(spec.function, target)
            request = Subproblem(oracle.specs, oracle.target, (oracle,))
        portfolio = Portfolio(request, request.target, (as_method(own, request.specs[0].contract),))
        return Plan(spec, target, options, (portfolio,), {})
    methods, transforms = methods_for(options), TRANSFORMS
    if options.method == AUTO and is_affine(spec) and not is_tiny(spec):
        methods, transforms = _for_affine(spec.function), [other_contracts]
    plan = _Planner(options, methods).plan(list(_subproblems(request, transforms, options)))
    asked = {each.name for each in methods}
    unasked = (each.name for each in methods_for(options) if each.name not in asked)
    return replace(plan, left_out=plan.left_out | dict.fromkeys(unasked, _NOT_FOR_AFFINE))


def is_affine(spec: Spec) -> bool:
    """Whether every circuit for it computes an affine function."""
    return as_complete_affine(spec.function.unpinned) is not None


def _for_affine(function: Function) -> list[Method]:
    """The XORs of a netlist or a Python function may be fewer than a search finds."""
    graph = function.definition
    has_structure = isinstance(graph, Xag) and not isinstance(graph, Matrix)
    return [x for x in METHODS if x.name == AFFINE.name or (has_structure and x.is_direct)]


def plain_plan(spec: Spec, target: Target, options: SynthOptions) -> Plan:
    """With no transform and no direct method, for a pass that synthesizes a circuit afresh."""
    methods = [each for each in METHODS if not each.is_direct]
    return _Planner(options, methods).plan([Subproblem((spec,), target)])


def _subproblems(
    parent: Subproblem, transforms: Sequence[Transform], options: SynthOptions
) -> Iterator[Subproblem]:
    """A transform's results go on to the later ones, and to itself if their contract is another."""
    yield parent
    spec = parent.specs[0]
    for at, transform in enumerate(transforms if len(parent.specs) == 1 else ()):
        for each in transform(spec, parent.target, options):
            child = Subproblem(each.specs, each.target, (*parent.transforms, each))
            later = transforms[at + (each.specs[0].contract is spec.contract) :]
            yield from _subproblems(child, later, options)


class _Planner:
    """Asks the methods where they apply, and keeps their reasons where they do not."""

    def __init__(self, options: SynthOptions, methods: Sequence[Method]) -> None:
        self._options, self._methods = options, methods
        self._reasons = {each.name: "cannot meet this contract" for each in methods}

    def plan(self, subproblems: Sequence[Subproblem]) -> Plan:
        portfolios = tuple(x for each in subproblems for x in self._portfolios(each))
        running = {method.name for each in portfolios for method in each.methods}
        left_out = {name: why for name, why in self._reasons.items() if name not in running}
        if not portfolios:
            name, why = next(iter(left_out.items()))
            raise LimitError(f"{name} {why}; use --method auto")
        (spec,), target, _ = subproblems[0]
        return Plan(spec, target, self._options, portfolios, left_out)

    def _portfolios(self, subproblem: Subproblem) -> list[Portfolio]:
        spec, target = subproblem.specs[0], subproblem.target.without_peres
        methods = [each for each in self._methods if each.contract is spec.contract]
        is_table = any(each.name == LOOKUP.name for each in methods)
        if self._options.method == AUTO and is_table and has_no_rival(spec, target):
            self._reasons |= dict.fromkeys((each.name for each in methods), _NOT_FOR_RANDOM)
            methods = [each for each in methods if each.name == LOOKUP.name]
        narrower = [lines for lines in ends(spec) if lines < target.lines and is_tiny(spec)]
        direct = [
            Portfolio(subproblem, each, (method,))
            for each in map(target.on, dict.fromkeys([target.lines, *narrower]))
            for method in self._applying([x for x in methods if x.is_direct], spec, each)
        ]
        plain, others = spec.function.unpinned, [x for x in methods if not x.is_direct]
        is_slow = is_large_netlist(plain) or (
            target.is_indirect and len(plain.inputs) > MANY_INPUTS
        )
        searched = [
            portfolio
            for each in search_targets(subproblem.target, ends(spec)[0])
            for portfolio in self._by_width(subproblem, each, others, is_slow and bool(direct))
        ]
        # The likelier to win go first, since their circuits may rule the others out.
        rest = direct + searched if is_slow or target.is_indirect else searched + direct
        return self._from_tables(subproblem, methods) + rest

    def _from_tables(self, subproblem: Subproblem, methods: list[Method]) -> list[Portfolio]:
        """Only the tables of the exact method know V and Peres gates."""
        target, is_counted = subproblem.target, not subproblem.target.objective.proxy
        if not (target.library.has_own_gates and is_counted and EXACT in methods):
            return []
        widths = range(ends(subproblem.specs[0])[0], min(target.lines, three_lines.LINES) + 1)
        return [Portfolio(subproblem, target.on(lines), (EXACT,)) for lines in widths]

    def _by_width(
        self, subproblem: Subproblem, target: Target, methods: list[Method], is_fallback: bool
    ) -> Iterator[Portfolio]:
        spec = subproblem.specs[0]
        wider: Portfolio | None = None
        if not (widths := widths_for(spec, target, methods) if methods else []):
            self._reasons |= {each.name: f"needs {ends(spec)[1]} lines here" for each in methods}
        for lines, share, is_optional in widths:
            unfit = [x for x in methods if x.only_fewest_lines and lines != ends(spec)[0]]
            self._reasons |= {each.name: "runs only on the fewest lines" for each in unfit}
            fitting = [each for each in methods if each not in unfit]
            chosen, follows = self._applying(fitting, spec, target.on(lines)), wider
            # The passes take little off a circuit with a floor, so it is not weighed with the rest.
            # Nor does a simpler function make that circuit any cheaper.
            for has_floor in (False, True)[: 1 if subproblem.is_restored else 2]:
                if group := tuple(x for x in chosen if bool(x.floor) == has_floor):
                    after = follows if is_optional else None
                    new = Portfolio(subproblem, target.on(lines), group, share, after, is_fallback)
                    wider = wider if has_floor else new
                    yield new

    def _applying(self, methods: Sequence[Method], spec: Spec, target: Target) -> list[Method]:
        chosen = []
        for method in methods:
            answer = method.answer(spec, target)
            is_named = method.name == self._options.method
            if not (answer.is_able if is_named else answer.is_likely):
                self._reasons[method.name] = answer.reason
            elif not is_named and self._options.effort < method.efforts.start:
                self._reasons[method.name] = f"starts at effort {method.efforts.start}"
            else:
                chosen.append(method)
        return chosen
