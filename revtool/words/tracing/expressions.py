"""Evaluate expressions. Python itself does whatever does not depend on an input."""

import ast
import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from revtool.model import limits
from revtool.model.errors import InputError, LimitError, RevtoolError
from revtool.words.tracing import containers
from revtool.words.tracing.built_in import Filtered, Guarded, guarded
from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.paths import Jump, Paths
from revtool.words.tracing.scopes import Definition, Scope
from revtool.words.tracing.unknown import Unknown, word_of

# The names that the module `operator` has for them, where those differ from the syntax tree's.
_NAMES = {"Mult": "mul", "Div": "truediv", "MatMult": "matmul", "UAdd": "pos", "USub": "neg"}
_SHOWN = 60  # characters of a construct in a message


def operator_for(node: ast.AST, prefix: str = "") -> Callable[..., Any]:
    name = type(node).__name__
    found: Callable[..., Any] = getattr(
        operator, f"__{prefix}{_NAMES.get(name, name.removeprefix('Bit').lower())}__"
    )
    return found


class Expressions:
    """A subclass supplies calls and assignments."""

    def __init__(self) -> None:
        self.paths, self._turns = Paths(), 0

    def called(self, function: Any, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        raise NotImplementedError

    def defined(self, node: Definition, scope: Scope) -> Any:
        raise NotImplementedError

    def assign(self, target: ast.expr, value: Any, scope: Scope) -> None:
        raise NotImplementedError

    @contextmanager
    def blaming(self, node: ast.expr | ast.stmt, scope: Scope) -> Iterator[None]:
        """Name this construct in an error. An exception that only some inputs reach is noted."""
        try:
            yield
        except (Jump, RecursionError):
            raise
        except RevtoolError as error:
            error.source, error.line = error.source or scope.path, error.line or node.lineno
            raise
        except Exception as error:
            is_ours = isinstance(error, UnsupportedError)
            if self.paths.path and not is_ours and Unknown.__name__ not in str(error):
                self.paths.raises_if(self.paths.graph.constant(1))
                raise Jump from None
            text = ast.unparse(node).partition("\n")[0].removesuffix(":")
            shown = text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."
            cause = f"raises {type(error).__name__}: {error}; mend it".replace("Unknown", "int")
            raise InputError(
                f"`{shown}` {error if is_ours else cause}", node.lineno, scope.path
            ) from None

    def take_turns(self, count: int, is_done: bool = True) -> None:
        """Count the turns of a loop, or refuse those that it is about to take."""
        if self._turns + count > limits.TURNS:
            cause = f"the loops are over the limit of {limits.TURNS:,} turns in all"
            raise LimitError(f"{cause}; unroll fewer, or work out the constants beforehand")
        self._turns += count * is_done

    def turns(self, items: Any) -> Iterator[Guarded]:
        self.take_turns(len(items[: limits.TURNS + 1]) if isinstance(items, range) else 0, False)
        for each in guarded(items):
            self.take_turns(1)
            yield each

    def value(self, node: ast.expr, scope: Scope) -> Any:
        if isinstance(node, ast.Constant):
            return node.value
        with self.blaming(node, scope):
            return self._value(node, scope)

    def _value(self, node: ast.expr, scope: Scope) -> Any:
        def of(part: ast.expr | None) -> Any:
            return part and self.value(part, scope)

        paths = self.paths
        match node:
            case ast.Name(name):
                return scope.get(name)
            case ast.BinOp(left, op, right):
                return operator_for(op)(of(left), of(right))
            case ast.UnaryOp(ast.Not(), operand):
                return paths.truth(of(operand)) ^ True
            case ast.UnaryOp(op, operand):
                return operator_for(op)(of(operand))
            case ast.BoolOp(op, parts):
                return self._short_circuit(isinstance(op, ast.And), parts, scope)
            case ast.Compare(left, tests, others):
                return self._compared(of(left), [*zip(tests, others, strict=True)], scope)
            case ast.IfExp(test, then, otherwise):
                return paths.branch(of(test), lambda: of(then), lambda: of(otherwise))
            case ast.Call(function, arguments, keywords):
                if (called := of(function)) is print:
                    return None
                named = [{x.arg: of(x.value)} if x.arg else of(x.value) for x in keywords]
                merged = {name: value for each in named for name, value in each.items()}
                return self.called(called, self._items(arguments, scope), merged)
            case ast.Attribute(owner, name):
                return getattr(of(owner), name)
            case ast.Subscript(container, index):
                return containers.item(paths, of(container), of(index))
            case ast.Slice(lower, upper, step):
                return slice(of(lower), of(upper), of(step))
            case ast.List(items) | ast.Tuple(items) | ast.Set(items):
                kind = {ast.List: list, ast.Tuple: tuple, ast.Set: set}[type(node)]
                return kind(self._items(items, scope))
            case ast.Dict(keys, items):
                rows = ({of(k): of(x)} if k else of(x) for k, x in zip(keys, items, strict=True))
                return {key: value for each in rows for key, value in each.items()}
            case ast.ListComp() | ast.GeneratorExp() | ast.SetComp() | ast.DictComp():
                return self._comprehension(node, scope)
            case ast.NamedExpr(target, given):
                self.assign(target, value := of(given), scope)
                return value
            case ast.Lambda():
                return self.defined(node, scope)
            case ast.JoinedStr(parts):
                return "".join(map(of, parts))
            case ast.FormattedValue(given, -1, form):
                return format(of(given), of(form) or "")
        raise UnsupportedError("is not supported; write it with lists, loops and calls")

    def _items(self, nodes: Sequence[ast.expr], scope: Scope) -> list[Any]:
        items: list[Any] = []
        for node in nodes:
            is_starred = isinstance(node, ast.Starred)
            value = self.value(node.value if isinstance(node, ast.Starred) else node, scope)
            items += value if is_starred else [value]
        return items

    def _short_circuit(self, is_and: bool, parts: Sequence[ast.expr], scope: Scope) -> Any:
        first = self.value(parts[0], scope)
        if len(parts) == 1:
            return first
        is_bit = isinstance(first, Unknown) and self.paths.graph.is_bit(word_of(self.paths, first))
        ways = (
            lambda: self._short_circuit(is_and, parts[1:], scope),
            lambda: not is_and if is_bit else first,
        )
        return self.paths.branch(first, *(ways if is_and else ways[::-1]))

    def _compared(self, left: Any, rest: list[tuple[ast.cmpop, ast.expr]], scope: Scope) -> Any:
        right = self.value(rest[0][1], scope)
        holds = containers.compared(self.paths, rest[0][0], left, right)
        if len(rest) == 1:
            return holds
        return self.paths.branch(holds, lambda: self._compared(right, rest[1:], scope), bool)

    def _comprehension(
        self, node: ast.ListComp | ast.GeneratorExp | ast.SetComp | ast.DictComp, scope: Scope
    ) -> Any:
        inner, paths = scope.inner(), self.paths
        parts = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]

        def items(loops: list[ast.comprehension], outer: Any) -> Iterator[Guarded]:
            if not loops:
                with paths.assuming(outer):
                    own = self._items(parts, inner)
                yield Guarded(outer, own if len(own) > 1 else own[0])
                return
            for test, value in self.turns(self.value(loops[0].iter, inner)):
                self.assign(loops[0].target, value, inner)
                test &= outer
                for each in loops[0].ifs:
                    if (test := paths.truth(test)) is not False:
                        with paths.assuming(test):
                            holds = paths.truth(self.value(each, inner))
                        test &= holds
                if (test := paths.truth(test)) is not False:
                    yield from items(loops[1:], test)

        found = list(items(node.generators, True))
        if not all(test is True for test, _ in found):
            if isinstance(node, ast.SetComp | ast.DictComp):
                raise UnsupportedError("has members that depend on an input; use a list")
            return Filtered(found)
        kinds = {ast.ListComp: list, ast.GeneratorExp: iter, ast.SetComp: set, ast.DictComp: dict}
        return kinds[type(node)]([value for _, value in found])  # type: ignore[operator]
