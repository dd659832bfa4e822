"""A graph as stages: the values that are worth keeping, each a sum of products of earlier ones.

An AND that only an XOR reads needs no line, since its gate can flip that XOR's. Where a gate may
have more controls, an AND that only an AND reads needs none either.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import xor
from typing import NamedTuple

from revtool.model.xag import AND, TRUE, XOR, Builder, Xag

Form = frozenset[int]  # a sum of nodes, in which node 0 stands for the constant 1
Product = tuple[Form, ...]

ONE = 0

SHORT_SUMS = 6  # operands of a sum; a longer one takes too many CNOTs at each use


class Stage(NamedTuple):
    linear: Form
    products: tuple[Product, ...]

    def forms(self) -> Iterator[Form]:
        yield self.linear
        for product in self.products:
            yield from product

    def operands(self) -> list[int]:
        return sorted(set[int]().union(*self.forms()) - {ONE})


class Program(NamedTuple):
    inputs: int
    stages: Mapping[int, Stage]  # by node, with operands first
    outputs: tuple[int, ...]  # literals
    # Stages of one term that are not kept, but added to these lines, which nothing reads.
    sinks: Mapping[int, tuple[int, ...]] = {}

    def products_in(self, steps: Iterable[int]) -> int:
        return sum(len(self.stages[node].products) for node in steps)

    def xag(self) -> Xag:
        builder = Builder(self.inputs)
        literals = dict(enumerate([TRUE, *builder.inputs]))

        def total(form: Form) -> int:
            return builder.sum_of(literals[node] for node in sorted(form))

        for node, (linear, products) in self.stages.items():
            terms = (builder.all_of(map(total, product)) for product in products)
            literals[node] = builder.sum_of([total(linear), *terms])
        return builder.finish(total(form_of(literal)) for literal in self.outputs)


def form_of(literal: int) -> Form:
    return frozenset({literal >> 1} - {ONE} | ({ONE} if literal & 1 else set()))


def sum_of(forms: Iterable[Form]) -> Form:
    return frozenset(reduce(xor, forms, frozenset[int]()))


def cone(
    operands: Mapping[int, Sequence[int]], roots: Iterable[int], have: Container[int]
) -> list[int]:
    """The nodes that the roots need beside those at hand, each after its operands."""
    order: list[int] = []
    seen: set[int] = set()
    stack = [(ONE, iter(roots))]
    while stack:
        for node in stack[-1][1]:
            if node in operands and node not in seen and node not in have:
                seen.add(node)
                stack.append((node, iter(operands[node])))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]


def staged(xag: Xag, controls: int, joins_sums: bool = True) -> Program:
    """No product has more than `controls` factors."""
    first, uses = xag.first, xag.uses()
    sums: dict[int, tuple[set[int], list[Product]]] = {}

    def is_private(literal: int, kind: int) -> bool:
        node = literal >> 1
        return node >= first and uses[node] == 1 and xag.nodes[node - first][0] == kind

    for node, (kind, a, b) in enumerate(xag.nodes, first):
        if kind == AND:
            product: Product = ()
            for literal, room in ((a, controls - 1), (b, controls)):
                is_inner = is_private(literal, AND) and not literal & 1
                if is_inner and len(product) + len(sums[literal >> 1][1][0]) <= room:
                    product += sums.pop(literal >> 1)[1][0]
                else:
                    product += (form_of(literal),)
            sums[node] = set(), [product]
            continue
        parts = [
            sums.pop(x >> 1)
            if is_private(x, AND) or (joins_sums and is_private(x, XOR))
            else ({x >> 1}, [])
            for x in (a, b)
        ]
        # The smaller joins the larger, so that a long chain takes linear time.
        small, large = sorted(parts, key=lambda part: len(part[0]) + len(part[1]))
        large[0].symmetric_difference_update(small[0] ^ form_of((a ^ b) & 1))
        large[1].extend(small[1])
        sums[node] = large
    stages = {node: Stage(frozenset(x), tuple(products)) for node, (x, products) in sums.items()}
    return Program(xag.inputs, stages, xag.outputs)


def inlined(program: Program, longest: int = SHORT_SUMS) -> Program:
    """Without the stages that are short sums. Those are added up where they are used."""
    ends = {literal >> 1 for literal in program.outputs}.union(program.sinks)
    sums: dict[int, Form] = {}

    def expanded(form: Form) -> Form:
        return sum_of(
            [
                frozenset(x for x in form if x not in sums),
                *(sums[node] for node in form if node in sums),
            ]
        )

    stages = {}
    for node, stage in program.stages.items():
        products = tuple(tuple(map(expanded, product)) for product in stage.products)
        if len(linear := expanded(stage.linear)) > longest or products or node in ends:
            stages[node] = Stage(linear, products)
        else:
            sums[node] = linear
    return program._replace(stages=stages)
