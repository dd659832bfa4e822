"""Permutations that are linear in most directions, such as the decoder of a linear code.

A direction a is linear if f(x + a) + f(x) is the same for every x. CNOTs give each such direction a
line. The other lines are the core: they add a function of themselves to the rest, and are permuted
among themselves. Both parts matter only up to an affine map, so the nearest is taken off each, and
all that is affine goes into one run of CNOTs at the end.

Cost: a few passes over the table for each line, and then the synthesis of the core alone.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.costs import likely_cost
from revtool.embedding.words import Words, corners, moved_by, on_lines, scatter
from revtool.esop import sharing
from revtool.esop.network import terms_for
from revtool.gf2.cnots import affine_gates
from revtool.gf2.spans import Span
from revtool.methods import benes, search
from revtool.methods.problem import Problem
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.cover import Cube
from revtool.model.function import Function
from revtool.model.gate import Gate, Library, moved
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget

CORE_LINES = 9  # the nearest affine maps take 4^lines operations
_PIVOTINGS = 20
# The steps for each of the last CNOTs, while parts are ranked and once one is chosen.
_RANKING_STEPS, _FINAL_STEPS = 10_000, 200_000


class Settings(NamedTuple):
    target: Target
    steps: StepBudget
    seed: int


def circuits(problem: Problem, settings: Settings) -> Iterator[Circuit]:
    draw, images = random.Random(settings.seed), {1: problem.images, -1: np.argsort(problem.images)}
    parts = [(x, step) for step in images for x in _nonlinear_parts(images[step], settings, draw)]

    def finished(part: tuple[list[Gate], int], steps: int) -> list[Gate]:
        gates, step = part
        return [*gates, *_affine_rest(images[step], gates, steps)][::step]

    parts.sort(
        key=lambda part: likely_cost(finished(part, _RANKING_STEPS), problem.width, settings.target)
    )
    for part in parts[: settings.steps.circuits]:
        yield problem.circuit(tuple(range(problem.width)), finished(part, _FINAL_STEPS))


def linear_directions(images: Words) -> list[int]:
    """A basis. Each direction that fails shows a state at which to test all the others."""
    states = np.arange(len(images))
    left, basis = states[1:], list[int]()
    while len(left):
        a = int(left[0])
        wrong = np.flatnonzero(images ^ images[states ^ a] != images[0] ^ images[a])
        if len(wrong):
            left = left[images[wrong[0]] ^ images[left ^ wrong[0]] == images[0] ^ images[left]]
        else:
            basis.append(a)
            left = left[left >> a.bit_length() - 1 & 1 == 0]
    return basis


def _nonlinear_parts(
    images: Words, settings: Settings, draw: random.Random
) -> Iterator[list[Gate]]:
    """Ways to do the permutation, but for an affine map at its end."""
    width = len(images).bit_length() - 1
    directions = linear_directions(images)
    bases = (_on_lines(directions, draw) for _ in range(_PIVOTINGS))
    carriers = min(bases, key=lambda basis: sum(map(int.bit_count, basis.values())))
    front = [
        Gate(1 << i, 1 << line) for line, a in carriers.items() for i in members(a ^ 1 << line)
    ]
    if not (core := [line for line in range(width) if line not in carriers]):
        yield []
        return

    # The images of the core's states, as sums of the directions' images and of other lines.
    span = Span(int(images[a] ^ images[0]) for a in carriers.values())
    for line in range(width):
        if 1 << line not in span:
            span.add(1 << line)
    ends = images[scatter(np.arange(1 << len(core)), core)].tolist()
    words = np.array([span.reduced(end)[1] for end in ends])

    straight = _straightened(words >> len(carriers))
    added = _less_affine(words, len(carriers), straight)
    before = list(_terms(added, len(carriers), width, settings))
    # A CNOT after the core changes both its own gates and the map at the end.
    cnots = [[Gate(1 << a, 1 << b)] for a, b in permutations(range(len(core)), 2)]
    for cnot in [[], *draw.sample(cnots, len(cnots))][: settings.steps.cores]:
        turned = moved_by(straight, cnot)
        turning = [moved(gate, core) for gate in _permuting(turned, settings)]
        for terms in before:
            yield front + _adding(terms, core, list(carriers), settings) + turning
        for terms in _terms(added[np.argsort(turned)], len(carriers), width, settings):
            # An affine term of the turned core can join the map at the end.
            terms = [x for x in terms if x.size > 1]
            yield front + turning + _adding(terms, core, list(carriers), settings)


def _terms(words: Words, outputs: int, width: int, settings: Settings) -> Iterator[list[Cube]]:
    """The fewest cubes, and then the monomials, which are smaller and shared by more outputs."""
    function, steps = Function.from_table(on_lines(words, outputs)), settings.steps.least.minimising
    yield terms_for(function, width, settings.target.objective, settings.seed, steps)
    states = np.arange(len(words))
    for line in range(len(words).bit_length() - 1):
        words = words ^ words[states ^ 1 << line] * (states >> line & 1)
    yield [Cube(product, 0, mask) for product, mask in enumerate(words.tolist()) if mask]


def _adding(terms: list[Cube], core: list[int], lines: list[int], settings: Settings) -> list[Gate]:
    """Gates that add the terms to these lines.

    They are laid out backwards, so the CNOTs that a layout for lines at 0 leaves out can join the
    affine map at the end.
    """
    return sharing.shared(terms, core, lines, settings.target.library is Library.MCT, clean=True)[
        ::-1
    ]


def _on_lines(directions: Sequence[int], draw: random.Random) -> dict[int, int]:
    """A basis in which each direction has a line that no other touches."""
    found: dict[int, int] = {}
    for a in directions:
        for line, other in found.items():
            a ^= other * (a >> line & 1)
        line = draw.choice(list(members(a)))
        found = {i: other ^ a * (other >> line & 1) for i, other in found.items()} | {line: a}
    return found


def _parities(values: Words, masks: Words) -> Words:
    return np.array(np.bitwise_count(values[:, None] & masks) & 1, np.int64)


def _less_affine(words: Words, bits: int, states: Words) -> Words:
    """Each of the low bits, less the affine function of these states that agrees with it most."""
    sums, rest = _parities(states, np.arange(len(states))), np.zeros_like(words)
    for bit in range(bits):
        agreement = (1 - 2 * (words >> bit & 1)) @ (1 - 2 * sums)
        mask = np.argmax(np.abs(agreement))
        rest |= (words >> bit & 1 ^ sums[:, mask] ^ (agreement[mask] < 0)) << bit
    return rest


def _straightened(images: Words) -> Words:
    """Followed by the affine map with which each line keeps its value most often."""
    states, span = np.arange(len(images)), Span()
    sums, result = _parities(images, states), np.zeros_like(images)
    for line in range(len(images).bit_length() - 1):
        agreement = (1 - 2 * (states >> line & 1)) @ (1 - 2 * sums)
        masks = np.argsort(-np.abs(agreement), kind="stable").tolist()
        span.add(mask := next(each for each in masks if each not in span))
        result |= (sums[:, mask] ^ (agreement[mask] < 0)) << line
    return result


def _permuting(images: Words, settings: Settings) -> Sequence[Gate]:
    width = len(images).bit_length() - 1
    core = Spec(Function.from_table(on_lines(images, width)), EMBED)
    job = core, settings.target.on(width), settings.steps.least, settings.seed
    found = (circuit.gates for run in (benes.run, search.run) for circuit in run(*job))
    return min(found, key=lambda gates: likely_cost(gates, width, settings.target))


def _affine_rest(images: Words, gates: Sequence[Gate], steps: int) -> list[Gate]:
    starts = moved_by(corners(len(images).bit_length() - 1), gates[::-1])
    return affine_gates(images[starts].tolist(), steps)


def suits(problem: Problem, directions: int) -> bool:
    least = max(directions, problem.width - CORE_LINES)
    return problem.is_complete and len(linear_directions(problem.images)) >= least
