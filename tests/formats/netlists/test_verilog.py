import shutil

import pytest

from revtool.formats.netlists import verilog
from revtool.model.errors import InputError

needs_yosys = pytest.mark.skipif(not shutil.which("yosys"), reason="needs yosys")


def module(body):
    kind = "reg" if body.startswith("always") else "wire"
    return f"module m(input [1:0] a, b, output {kind} [2:0] s);/{body}/endmodule"


@needs_yosys
@pytest.mark.parametrize(
    ("body", "meaning"),
    [
        ("assign s = a + b;", lambda a, b: a + b),
        ("assign s = a * b - 1;", lambda a, b: (a * b - 1) % 8),
        ("assign s = a < b ? a << b : 3'd5;", lambda a, b: (a << b) % 8 if a < b else 5),
        (
            "always @* case (a) 0: s = 3; 1: s = 6; 2: s = b; default: s = 1; endcase",
            lambda a, b: [3, 6, b, 1][a],
        ),
    ],
)
def test_arithmetic(read, body, meaning):
    function = read(module(body))
    assert function.inputs == ("a[1]", "a[0]", "b[1]", "b[0]")
    assert function.outputs == ("s[2]", "s[1]", "s[0]")
    assert function.table.rows() == [f"{meaning(x >> 2, x & 3):03b}" for x in range(16)]


@needs_yosys
def test_modules_are_flattened_and_ports_keep_their_order(read):
    function = read(
        "module part(input x, y, output z); assign z = x & ~y; endmodule/"
        "module top(q, z, a, p); input [1:2] a; input z; output p, q;/"
        "part one(z, a[1], q); assign p = a[2]; endmodule"
    )
    assert (function.inputs, function.outputs) == (("z", "a[1]", "a[2]"), ("q", "p"))
    assert function.table.rows() == ["00", "01", "00", "01", "10", "11", "00", "01"]


@needs_yosys
@pytest.mark.filterwarnings("ignore::revtool.model.errors.InputWarning")
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("always @(posedge a[0]) s <= b;", r"s\[.\].* is a latch or a flip-flop"),
        ("always @* if (a[0]) s = b;", r"s\[.\].* is a latch or a flip-flop"),
        ("wire w = ~(w & a[0]); assign s = w;", "a loop runs through"),
        ("wire w; assign s = w & a[0];", "nothing drives .*w"),
        ("assign s = a +;", "syntax error"),
    ],
)
def test_errors(read, body, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(module(body))
    assert caught.value.line == 2


def test_without_yosys_the_error_says_how_to_get_it(read, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(verilog, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"\[verilog\]"):
        read(module("assign s = a;"))
