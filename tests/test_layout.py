"""Each package imports only from those before it."""

import ast

from tests.support import ROOT

ORDER = ["model", "runtime", "formats", "analysis", "embedding", "esop", "passes", "methods"]
ORDER += ["pipeline", "draw", "bench", "_api", "__init__", "cli"]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_follow_the_order():
    edges = {
        (path.relative_to(ROOT).parts[1].removesuffix(".py"), name.split(".")[1])
        for path in (ROOT / "revtool").rglob("*.py")
        for name in imported(path)
        if name.startswith("revtool.") and name != "revtool.__version__"
    }
    assert ("pipeline", "model") in edges
    assert [edge for edge in edges if ORDER.index(edge[0]) < ORDER.index(edge[1])] == []
