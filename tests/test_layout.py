"""The rules of docs/architecture.md."""

import ast

import networkx

from tests.support import ROOT

PACKAGE = ROOT / "revtool"
ORDER = [
    *("model", "runtime", "formats", "analysis", "gf2", "words", "embedding", "esop"),
    *(
        "network",
        "passes",
        "lowering",
        "methods",
        "pipeline",
        "draw",
        "bench",
        "_api",
        "__init__",
        "cli",
    ),
]
TREES = {
    path.relative_to(PACKAGE).with_suffix("").as_posix(): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.rglob("*.py")
}


def rank(module):
    return ORDER.index(module.partition("/")[0])


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would escape these checks"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def importers(*names):
    return {module for module, tree in TREES.items() if set(names) & set(imported(tree))}


def test_imports_follow_the_order():
    edges = {
        (module, name.split(".")[1])
        for module, tree in TREES.items()
        for name in imported(tree)
        if name.startswith("revtool.") and name != "revtool.__version__"
    }
    assert ("pipeline/portfolio", "methods") in edges
    assert [edge for edge in edges if rank(edge[0]) < rank(edge[1])] == []


def test_no_modules_import_each_other():
    def home(name):
        parts = name.split(".")[1:]
        paths = (
            "/".join([*parts[:k], *end]) for k in (len(parts), -1) for end in ([], ["__init__"])
        )
        return next(path for path in paths if path in TREES)

    graph = networkx.DiGraph(
        (module, home(name))
        for module, tree in TREES.items()
        for name in imported(tree)
        if name.startswith("revtool.")
    )
    assert ("runtime/jit", "runtime/loading") in graph.edges
    assert list(networkx.simple_cycles(graph)) == []


def test_imports_are_put_off_only_at_the_two_boundaries():
    assert importers("importlib.import_module") == {"runtime/late", "runtime/plugins"}
    inside_functions = {
        module
        for module, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef) and any(imported(node))
    }
    assert inside_functions == {
        *("_api/building", "_api/files", "cli/batch", "cli/diff", "cli/tradeoff"),
        *("runtime/jit", "runtime/loading"),
    }


def test_only_the_pipeline_knows_the_effort():
    assert importers("revtool.runtime.effort.step_budget", "revtool.runtime.effort") == {
        "pipeline/plan",
        "pipeline/reducing",
    }
    readers = importers("revtool.model.options.SynthOptions") | {
        module
        for module, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and node.attr == "effort"
    }
    assert min(map(rank, readers)) == rank("pipeline")
