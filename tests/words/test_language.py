"""What a Python function means, and what is refused."""

import pytest

import revtool
from revtool import InputError, LimitError
from revtool.words.compiling import compiled
from tests.support import behaviour
from tests.words.programs import calls_of_random, defined, random_text


def function(body, head="a: UInt[4], b: UInt[4]) -> UInt[8]", above=""):
    rows = "".join(f"    {row}\n" for row in body.split("\n"))
    return defined(f"def f({head}:\n{rows}{above}")


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 400, 100))
def test_random_functions_mean_what_python_computes(first):
    for seed in range(first, first + 100):
        python = defined(random_text(seed))
        if expected := dict(calls_of_random(python)):
            rows = enumerate(compiled(python).table.rows())
            assert {f"{x:09b}": row for x, row in rows if "-" not in row} == expected, seed


@pytest.mark.parametrize("seed", range(6))
def test_circuits_of_random_functions(seed):
    python = defined(random_text(seed))
    circuit = revtool.synthesize(python, effort=0)
    found, labels = behaviour(circuit), compiled(python).outputs
    for start, end in calls_of_random(python):
        assert "".join(found[int(start, 2)][label] for label in labels) == end


@pytest.mark.parametrize(
    "body",
    [
        "def inner(x, *rest, k=2):\n    nonlocal b\n    b += x * k\ninner(a, 0)\nreturn b",
        "xs = [a, 1]\nys = xs\nif b > 3:\n    ys[1] = b\nreturn sum(xs)",
        "if b & 1:\n    keys = []\n    keys.append(a)\n    a = keys[0] + 1\nreturn a",
        "first, *rest = [a, b, 3]\nreturn first + len(rest) + rest[0]",
        "d = {'x': a}\nif a < b:\n    d['x'] = b\nreturn d['x']",
        "while a >= 3:\n    a -= 3\nreturn a",
        "return a // b if b else 0",
        "return [[1, 2], [3, 4]][a & 1][b & 1] + b'xyz'[a % 3]",
        "import math\nprint(a)\nreturn math.prod(map(abs, [a - 5, b])) + math.isqrt(17)",
        "return min([(a, 1), (b, 2)], key=lambda x: x[0])[1] + (n := a + 1) * n",
        "if a > 20:\n    raise ValueError\nreturn 2 ** (a & 7) + (a is None)",
        "return len([i for i in range(4) if a >> i & 1]) + isinstance(a, int)",
    ],
)
def test_ordinary_code(body):
    python = function(body)
    rows = compiled(python).table.rows()
    assert [int(row, 2) for row in rows] == [python(x >> 4, x & 15) % 256 for x in range(256)]


def test_aliases_closures_defaults_and_wrappers():
    text = """\
import functools, numpy
Byte = UInt[8]
TABLE = numpy.arange(256)[::-1]
@functools.cache
def turn(x): return TABLE[x]
def make(k):
    def g(x: "Byte", rounds=2) -> "Byte":
        for _ in range(rounds):
            x = (lambda y: y + k)(turn(x)) % 256
        return x ^ 1
    return g
f = make(3)
"""
    python = defined(text)
    rows = compiled(python).table.rows()
    assert [int(row, 2) for row in rows] == list(map(python, range(256)))


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        ("c = 1\nreturn a / b", 3, r"`a / b` gives a float; use //"),
        ("return a * 0.5", 2, "mixes an input with a float"),
        ("try:\n    return a\nfinally:\n    pass", 2, "`try` is not supported; test for"),
        ("import math\nreturn math.gcd(a, b)", 3, r"`math.gcd\(a, b\)` needs a value that"),
        ("return sorted([a, b])[0]", 2, "`sorted.*write it with operators"),
        ("return int(str(a))", 2, r"`str\(a\)` needs a value"),
        ("xs = []\nif a:\n    xs.append(b)\nreturn len(xs)", 3, "`if a` changes the size"),
        ("c = [1] if a else 2\nreturn c", 2, "different kinds"),
        ("if a:\n    return b", 1, "different kinds"),
        ("G[0] = a\nreturn a", 2, "changes a global"),
        ("yield a", 2, "is not supported"),
        ("return a, b", 1, "the result is tuple, not UInt"),
        ("return missing", 2, "NameError"),
        ("c = a\nreturn a // b", 3, "ZeroDivisionError.* b=0; rule such inputs out"),
        ("return G[a]", 2, "IndexError"),
        ("if a == 3:\n    raise ValueError('no')\nreturn a", 3, r"ValueError \(no\) for a=3"),
        ("assert a > 20\nreturn a", 1, "returns for no input"),
    ],
)
def test_refusals_name_the_construct_and_its_line(body, line, message):
    with pytest.raises(InputError, match=message) as caught:
        compiled(function(body, above="G = [1, 2]"))
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("for i in range(10**30):\n    a += 1\nreturn a", "turns in all"),
        ("while a != 1:\n    a = a * 3 % 16\nreturn a", "not seen to end"),
        ("return 1 << (a << 30)", "over 65,536 bits"),
        ("return f(a + 1, b)", "nested over the limit"),
    ],
)
def test_limits(body, message):
    with pytest.raises(LimitError, match=message):
        compiled(function(body))


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("a: int) -> bool", "'a' is annotated int, which has no width"),
        ("a) -> bool", "'a' needs a type"),
        ("a: bool)", "has no annotation"),
        ("a: UInt[10**9]) -> bool", "over the limit of 16,384"),
        ("a: UInt[8000]) -> UInt[16000]", "logic is over the limit"),
    ],
)
def test_bad_signatures(head, message):
    with pytest.raises(InputError, match=message):
        compiled(function("return a * a", head))


def test_an_exception_on_one_of_very_many_inputs_is_found():
    python = function("return a // (b * 3 - 987654321)", "a: UInt[8], b: UInt[40]) -> UInt[8]")
    with pytest.raises(InputError, match="b=329218107"):
        compiled(python)


@pytest.mark.parametrize("width", [4, 40])
def test_a_function_with_state_is_caught(width):
    above = "from itertools import count\nTICKS = count()\ndef tick(): return next(TICKS)"
    python = function("return a + tick()", f"a: UInt[{width}]) -> UInt[8]", above)
    with pytest.raises(revtool.VerificationError, match="Python and its graph differ"):
        compiled(python)
