"""Run statements, unroll loops, and inline the calls whose arguments depend on an input."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import partial
from inspect import Parameter
from itertools import repeat
from types import FunctionType, MethodType
from typing import Any

from revtool.model import limits
from revtool.model.errors import LimitError
from revtool.words.tracing import containers
from revtool.words.tracing.built_in import BUILT_IN, Guarded, Range
from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.containers import Traced, has_unknown
from revtool.words.tracing.expressions import Expressions, operator_for
from revtool.words.tracing.paths import MUTABLE, Jump
from revtool.words.tracing.scopes import Definition, Scope, definition_of, scope_of
from revtool.words.tracing.unknown import Unknown, word_of

_ADVICE = {
    ast.Try: "test for the case with `if`, or rule it out with `assert`",
    ast.Global: "pass the value in, and return the new one",
    ast.Match: "use `if` and `elif`",
}
_READING = frozenset(["copy", "count", "get", "index", "items", "keys", "values", "__getitem__"])


class _Inlined(Traced):
    def __init__(self, run: Callable[..., Any]) -> None:
        self._run = run

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._run(arguments, keywords)


class Tracer(Expressions):
    def __init__(self) -> None:
        super().__init__()
        self._running: list[Scope] = []

    def inlined(self, function: FunctionType) -> _Inlined:
        node, signature = definition_of(function), inspect.signature(function, follow_wrapped=False)
        return _Inlined(partial(self._call, node, signature, scope_of(function)))

    def defined(self, node: Definition, scope: Scope) -> _Inlined:
        own = node.args
        kinds = [
            *zip(own.posonlyargs, repeat(Parameter.POSITIONAL_ONLY)),
            *zip(own.args, repeat(Parameter.POSITIONAL_OR_KEYWORD)),
            (own.vararg, Parameter.VAR_POSITIONAL),
            *zip(own.kwonlyargs, repeat(Parameter.KEYWORD_ONLY)),
            (own.kwarg, Parameter.VAR_KEYWORD),
        ]
        required = [None] * (len(own.posonlyargs + own.args) - len(own.defaults))
        defaults = [*required, *own.defaults, None, *own.kw_defaults, None]
        parameters = [
            Parameter(x.arg, kind, default=self.value(given, scope) if given else Parameter.empty)
            for (x, kind), given in zip(kinds, defaults, strict=True)
            if x
        ]
        return _Inlined(partial(self._call, node, inspect.Signature(parameters), scope))

    def called(self, function: Any, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        if isinstance(function, partial):
            given = function.keywords | keywords
            return self.called(function.func, [*function.args, *arguments], given)
        if isinstance(function, MethodType) and not isinstance(function.__self__, Unknown | Traced):
            return self.called(function.__func__, [function.__self__, *arguments], keywords)
        if getattr(function, "__name__", "") not in _READING:
            self._check_own(getattr(function, "__self__", None))
        if isinstance(function, _Inlined) or not has_unknown([arguments, keywords]):
            return function(*arguments, **keywords)
        if isinstance(wrapped := getattr(function, "__wrapped__", None), FunctionType):
            function = function if isinstance(function, FunctionType) else wrapped  # as in a cache
        if isinstance(function, FunctionType):
            return self.inlined(function)(*arguments, **keywords)
        keywords = {name: self._as_callback(each) for name, each in keywords.items()}
        if function in BUILT_IN:
            return BUILT_IN[function](self.paths, *arguments, **keywords)
        return function(*map(self._as_callback, arguments), **keywords)

    def _as_callback(self, given: Any) -> Any:
        """So that a function that `map` or `reduce` calls is inlined too."""
        if not callable(given) or (isinstance(given, type) and given not in BUILT_IN):
            return given
        return _Inlined(lambda arguments, keywords: self.called(given, [*arguments], keywords))

    def _check_own(self, container: Any) -> None:
        """Before it is changed. A change to a global would last, whichever way the input goes."""
        if isinstance(container, MUTABLE) and any(
            container is each for each in self._running[-1].globals.values()
        ):
            raise UnsupportedError("changes a global; work on a copy of it")

    def _call(
        self,
        node: Definition,
        signature: inspect.Signature,
        outer: Scope,
        arguments: Sequence[Any],
        keywords: dict[str, Any],
    ) -> Any:
        if len(self._running) >= limits.CALL_DEPTH:
            cause = f"the calls are nested over the limit of {limits.CALL_DEPTH} deep"
            raise LimitError(f"{cause}; write the recursion as a loop")
        (bound := signature.bind(*arguments, **keywords)).apply_defaults()
        (scope := outer.inner()).variables.update(bound.arguments)
        reach = len(self.paths.variables)
        self._running.append(scope)
        self.paths.variables += (each.variables for each in scope.chain())
        try:
            if isinstance(node, ast.Lambda):
                return self.value(node.body, scope)
            with self.blaming(node, scope):
                return self.paths.gather(scope, lambda: self._block(node.body, scope))
        finally:
            self._running.pop()
            del self.paths.variables[reach:]

    def _block(self, statements: Sequence[ast.stmt], scope: Scope) -> None:
        for node in statements:
            with self.blaming(node, scope):
                self._statement(node, scope)

    def _statement(self, node: ast.stmt, scope: Scope) -> None:
        paths = self.paths
        match node:
            case ast.Assign(targets, given):
                value = self.value(given, scope)
                for target in targets:
                    self.assign(target, value, scope)
            case ast.AnnAssign(target, _, given) if given:
                self.assign(target, self.value(given, scope), scope)
            case ast.AugAssign(target, op, given):
                self._check_own(old := self.value(target, scope))
                self.assign(target, operator_for(op, "i")(old, self.value(given, scope)), scope)
            case ast.Expr(given):
                self.value(given, scope)
            case ast.If(test, then, otherwise):
                ways = (partial(self._block, each, scope) for each in (then, otherwise))
                paths.branch(self.value(test, scope), *ways)
            case ast.For(_, items):
                self._loop(node, self.value(items, scope), scope)
            case ast.While(test):
                tests = (Guarded(self.value(test, scope), None) for _ in repeat(None))
                self._loop(node, Range(tests), scope)
            case ast.Return(given):
                raise Jump(scope, given and self.value(given, scope))
            case ast.Break() | ast.Continue():
                raise Jump(scope.loops[-1][isinstance(node, ast.Continue)])
            case ast.Assert(test):
                paths.require(word_of(paths, holds := paths.truth(self.value(test, scope))))
                if holds is False:
                    raise Jump
            case ast.Raise():
                paths.raises_if(paths.graph.constant(1))
                raise Jump
            case ast.FunctionDef(name, decorator_list=[]):
                scope.set(name, self.defined(node, scope))
            case ast.Nonlocal(names):
                scope.nonlocals.update(names)
            case ast.Import() | ast.ImportFrom():
                exec(
                    compile(ast.Module([node], []), scope.path, "exec"),
                    scope.globals,
                    scope.variables,
                )
            case ast.Pass() | ast.AnnAssign():
                pass
            case _:
                advice = _ADVICE.get(type(node), "move it out of the function")
                raise UnsupportedError(f"is not supported; {advice}")

    def _loop(self, node: ast.For | ast.While, items: Any, scope: Scope) -> None:
        paths, end, last_turn, next_turn = self.paths, object(), object(), object()

        def turn(value: Any) -> None:
            if isinstance(node, ast.For):
                self.assign(node.target, value, scope)
            paths.gather(next_turn, lambda: self._block(node.body, scope))

        def skip() -> None:
            if isinstance(items, Range):
                raise Jump(last_turn)

        def all_turns() -> None:
            scope.loops.append((end, next_turn))
            open_turns, start = 0, len(paths.path)
            try:
                for test, value in self.turns(items):
                    open_turns += len(paths.path) > start
                    _check_open_turns(open_turns * isinstance(items, Range))
                    paths.branch(test, partial(turn, value), skip)
            finally:
                scope.loops.pop()

        def whole() -> None:
            paths.gather(last_turn, all_turns)
            self._block(node.orelse, scope)

        paths.gather(end, whole)

    def assign(self, target: ast.expr, value: Any, scope: Scope) -> None:
        match target:
            case ast.Name(name):
                scope.set(name, value)
            case ast.Subscript(owner, index):
                self._check_own(container := self.value(owner, scope))
                containers.set_item(self.paths, container, self.value(index, scope), value)
            case ast.Starred(inner):
                self.assign(inner, value, scope)
            case ast.Tuple(parts) | ast.List(parts):
                items = list(value)
                for at in (i for i, part in enumerate(parts) if isinstance(part, ast.Starred)):
                    rest = slice(at, len(items) - len(parts) + at + 1)
                    items[rest] = [items[rest]]
                if len(items) != len(parts):
                    raise ValueError(f"there are {len(items)} values for {len(parts)} names")
                for part, item in zip(parts, items, strict=True):
                    self.assign(part, item, scope)
            case _:
                raise UnsupportedError("assigns to an attribute; use a variable or a list")


def _check_open_turns(count: int) -> None:
    """A `while` ends only once the ranges of its values show that no input takes another turn."""
    if count > limits.OPEN_TURNS:
        cause = f"this loop is not seen to end within the limit of {limits.OPEN_TURNS:,} turns"
        raise LimitError(f"{cause}; write it as `for` over a constant range, with `break`")
