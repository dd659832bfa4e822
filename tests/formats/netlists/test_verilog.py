import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import revtool
from revtool.formats.netlists import yosys
from revtool.model import limits
from revtool.model.errors import InputError, InputWarning, LimitError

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
        ("assign s = a ** 2;", lambda a, b: a**2 % 8),
        ("assign s = a ** b;", lambda a, b: a**b % 8),
        (
            "assign s = $signed(a) ** $signed(b);",
            lambda a, b: int(((a ^ 2) - 2) ** ((b ^ 2) - 2)) % 8 if a or b < 2 else 0,
        ),
        ("assign s = a | 3'bx;", lambda a, b: a),
        ("assign s = a ^ 3'b1x1;", lambda a, b: a ^ 5),
        ("assign s = b[0] ? a + 3'bx : 3'bx;", lambda a, b: a * (b & 1)),
        ("assign s = a[b];", lambda a, b: a >> b & 1),
        (
            "always @* casez (a) 2'b1z: s = b; 1: s = 7; default: s = 3'bx; endcase",
            lambda a, b: [0, 7, b, b][a],
        ),
        ("wire [1:0] byte = a & b; assign s = byte;", lambda a, b: a & b),
        ("logic [1:0] both; assign both = a & b; assign s = both;", lambda a, b: a & b),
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
    monkeypatch.setattr(yosys, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"\[verilog\]"):
        read(module("assign s = a;"))


AND = "module both(input a, b, output y); assign y = a & b; endmodule\n"
OR = "module either(input a, b, output y); assign y = a | b; endmodule\n"
BENCH = """module tb; reg a, b; wire y; both dut(a, b, y);
  task show; output z; z = y; endtask
  initial begin a = 0; forever @(posedge y) #5 $display("module x(output y);"); end
endmodule
"""
ENDLESS = """module m(input a, output reg y);
  integer i; always @* for (i = 0; i < 1; i = i) y = a;
endmodule"""


def rows(tmp_path, text, **options):
    (tmp_path / "in.v").write_bytes(text.encode("latin-1"))
    return "".join(revtool.read(tmp_path / "in.v", **options).table.rows())


@needs_yosys
@pytest.mark.parametrize(
    "other", [OR, "module either(output y); both dut(1'b1, 1'b1, y); endmodule"]
)
def test_a_top_that_is_not_clear_must_be_named(tmp_path, other):
    with pytest.raises(InputError, match=r'give top=("both" or "either"|"either" or "both")'):
        rows(tmp_path, AND + other)
    assert rows(tmp_path, AND + other, top="both") == "0001"
    assert rows(tmp_path, f"{other}\n(* top *) {AND}") == "0001"
    with pytest.raises(InputError, match="no module 'bth'"):
        rows(tmp_path, AND + other, top="bth")


@needs_yosys
def test_a_testbench_is_left_out(tmp_path):
    with pytest.warns(InputWarning, match="'tb' has no output"):
        assert rows(tmp_path, BENCH + AND) == "0001"
    assert rows(tmp_path, BENCH + AND + OR, top="either") == "0111"


@needs_yosys
@pytest.mark.parametrize(
    "marks", [("", ""), ("(* keep_hierarchy *)", ""), ("", "(* keep_hierarchy *)")]
)
def test_a_part_is_flattened_however_it_is_written(tmp_path, marks):
    text = f"""/* Andr\xe9 */ {marks[0]} module part(input i, v, output O);
    assign O = i & ~v; endmodule
    module m(input a, b, output y); // Zo\xeb
      {marks[1]} part one(
        .i (a),
        .v (b),
        .O (y));
    endmodule"""
    assert rows(tmp_path, text) == "0010"


@needs_yosys
@pytest.mark.parametrize(
    "body",
    [
        "assign y = a & b; assign y = 1'b0;",
        "assign y = a; assign y = b;",
        "assign y = b; assign a = 1'b1;",
        "wire w = 1'b1; and(w, a, b); assign y = w;",
        "both one(a, b, y); assign y = 1'b0;",
        "reg r; always @* r = a; always @* r = 1'b0; assign y = r;",
    ],
)
def test_two_drivers_are_refused(tmp_path, body):
    with pytest.raises(InputError, match="has two drivers"):
        rows(tmp_path, f"{AND}module m(input a, b, output y); {body} endmodule", top="m")


@needs_yosys
@pytest.mark.filterwarnings("ignore::revtool.model.errors.InputWarning")
@pytest.mark.parametrize("value", ["1'bz", "a ? b : 1'bz", "1'sB ?", "1'dZ", "'z"])
def test_an_output_may_not_float(tmp_path, value):
    with pytest.raises(InputError, match="nothing drives"):
        rows(tmp_path, f"module m(input a, b, output y); assign y = {value}; endmodule")


@needs_yosys
def test_files_beside_the_source_are_found(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "rom.vh").write_text(
        '`include "../size.vh"\n'
        'module rom #(parameter FILE = "") (input [1:0] a, output [`TOP:0] y);\n'
        "reg [`TOP:0] words [0:3]; initial $readmemh(FILE, words); assign y = words[a]; endmodule"
    )
    (tmp_path / "size.vh").write_text("`define TOP 1")
    (tmp_path / "rom.hex").write_text("2 3\n1\n")
    text = """`include "parts/rom.vh"
    module m(input [1:0] a, output [1:0] y); rom #("rom.hex") one(a, y); endmodule"""
    assert rows(tmp_path, text) == "10110100"
    (tmp_path / "size.vh").write_text("\nwire")
    with pytest.raises(InputError, match=r"size\.vh:2: syntax error"):
        rows(tmp_path, text)


@needs_yosys
@pytest.mark.parametrize(
    ("bounds", "cause"), [((1, 1 << 30), "limit of 1 s"), ((600, 1 << 27), "perhaps at its limit")]
)
def test_a_loop_that_never_ends_meets_a_limit(tmp_path, monkeypatch, bounds, cause):
    monkeypatch.setattr(limits, "YOSYS_TO_ELABORATE", bounds)
    with pytest.raises(LimitError, match=cause):
        rows(tmp_path, ENDLESS)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a shell script, and /proc")
def test_yosys_ends_when_revtool_is_killed(tmp_path):
    os.mkfifo(tmp_path / "pid")
    (tmp_path / "yosys").write_text(f"#!/bin/sh\necho $$ > {tmp_path}/pid\nexec sleep 600\n")
    (tmp_path / "yosys").chmod(0o755)
    (tmp_path / "in.v").write_text(AND)
    settings = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "TMPDIR": str(tmp_path)}
    code = "import revtool; revtool.read('in.v')"
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, env=settings) as parent:
        child = Path("/proc", (tmp_path / "pid").read_text().strip())
        assert child.exists()
        parent.kill()
    for _ in range(600):
        time.sleep(0.1 * child.exists())
    assert not child.exists()


@needs_yosys
def test_a_label_with_a_modules_name_is_no_use_of_it(tmp_path):
    text = """module part(input a, output reg y);
    always @(*) begin : m if (a) y = 0; else y = 1; end
    endmodule module \\m (input a, output y); part #() one(a, y); endmodule"""
    assert rows(tmp_path, text) == "10"
