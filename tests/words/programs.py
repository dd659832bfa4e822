"""Seeded random Python functions, and a way to call them that shares no code with revtool's."""

import linecache
import random
from itertools import product

import revtool

_PRELUDE = """\
from functools import reduce
from operator import xor
from revtool import Array, Int, UInt
TABLE = [7, -3, 12, 0, 5, 5, 9, 1]
NAMES = {-1: 4, 0: 2, 1: 9, 2: -6}
def helper(p, q=3):
    if p > q:
        return p - q
    for i in range(2):
        if q >> i & 1:
            return i
    return q * 2
"""
_EXPRESSIONS = [
    *(f"(E {sign} E)" for sign in ("+", "-", "*", "&", "|", "^", "+", "-")),
    *(f"(E {sign} E)" for sign in ("<", "<=", ">", ">=", "==", "!=", "and", "or")),
    *("(E // P)", "(E % P)", "(E // -P)", "(E % -P)", "(E // (E | 1))", "(E % (E | 1))"),
    *(
        "(E << P)",
        "(E >> P)",
        "(E << (E & 3))",
        "(E >> abs(E))",
        "(E ** 2)",
        "((E & 3) ** (E & 3))",
    ),
    *("(-E)", "(~E)", "(not E)", "abs(E)", "bool(E)", "int(E)", "(E if E else E)", "(K < E <= E)"),
    *("min(E, E)", "max([E, E, E])", "sum([E, E], K)", "all([E, E])", "any(w > E for w in row)"),
    *("(E).bit_count()", "(E).bit_length()", "bin(E).count('1')", "pow(K, E & 63, P)"),
    *("pow(E, 3, P)", "(E * pow(3, E & 3, 7) % 7)", "divmod(E, P)[1]", "TABLE[E % 8]"),
    *("TABLE[E % 9 - 4]", "NAMES[E % 4 - 1]", "row[E & 1]", "[E, E, K][E % 3]", "(E in (1, 2, 5))"),
    *("(E in range(K, 9, 2))", "helper(E)", "helper(E, q=E)", "reduce(xor, [E, E, K])"),
    *("sum(w for w in row if w != E)", "(lambda w: w + E)(E)", "(row == [E, E])"),
]
_STATEMENTS = [
    *("V = E", "V += E", "V ^= E", "V, V = E, E", "row[E & 1] = E", "row[0] -= E", "row.reverse()"),
    *("if E:\n S", "if E:\n S\n S\nelse:\n S", "if V < K:\n S\nelif V == K:\n S\nelse:\n S"),
    *("if E:\n return R", "assert E != K", "assert V < 6", "if V >= P:\n V -= P"),
    *("for i in range(2):\n S\n if E:\n  break\n S\nelse:\n S", "for i in range(E & 3):\n V += i"),
    *("for w in list(row):\n if E:\n  continue\n V ^= w", "n = E & 7\nwhile n:\n n >>= 1\n V += n"),
]


def defined(text, name="f"):
    """With its source at hand, as in a notebook."""
    path, names = f"<{hash(text):x}>", vars(revtool).copy()
    linecache.cache[path] = len(text), None, text.splitlines(keepends=True), path
    exec(compile(text, path, "exec"), names)
    return names[name]


def random_text(seed):
    draw = random.Random(seed)

    def filled(form, depth):
        rules = {
            "E": lambda: (
                filled(draw.choice(_EXPRESSIONS), depth - 1)
                if draw.random() < depth / 2.5
                else filled(draw.choice(["V", "V", "V", "c", "row[1]", "K"]), 0)
            ),
            "V": lambda: draw.choice("ab"),
            "K": lambda: f"({draw.randint(-4, 7)})",
            "P": lambda: str(draw.randint(1, 7)),
            "R": lambda: filled("E, E, [E, E]", depth),
        }
        words = form.replace("TABLE", "\0").replace("NAMES", "\1")
        text = "".join(rules[x]() if x in rules else x for x in words)
        return text.replace("\0", "TABLE").replace("\1", "NAMES")

    def statement(indent):
        for row in draw.choice(_STATEMENTS if len(indent) < 3 else _STATEMENTS[:7]).split("\n"):
            if row.strip() == "S":
                yield from statement(indent + row[:-1])
            else:
                yield indent + filled(row, 2)

    head = "def f(a: UInt[3], b: Int[3], c: bool, row: Array[UInt[1], 2])"
    body = [row for _ in range(3) for row in statement(" ")]
    last = filled(" return a + E, b - E, [E, row[0]]", 2)
    return "\n".join([f"{_PRELUDE}{head} -> tuple[UInt[5], Int[4], Array[bool, 2]]:", *body, last])


def calls_of_random(function):
    """The input bits and the output bits of each call in which the asserts hold."""
    for a, b, c, x, y in product(range(8), range(-4, 4), *[range(2)] * 3):
        try:
            p, q, (r, s) = function(a, b, bool(c), [x, y])
        except AssertionError:
            continue
        yield f"{a:03b}{b % 8:03b}{c}{x}{y}", f"{p % 32:05b}{q % 16:04b}{bool(r):d}{bool(s):d}"
