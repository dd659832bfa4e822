import os
import subprocess
import sys

import pytest

from tests.support import ROOT

# The signal comes from another process, since the solver holds the GIL.
CODE = """
import os, signal, subprocess, sys, time
from benchmarks.functions import hidden_weighted_bit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.methods.problem import Problem
from revtool.methods.exact.sat import Formula

signal.signal(signal.SIGINT, signal.default_int_handler)
formula = Formula(Problem(Function.from_permutation(hidden_weighted_bit(5)), 5), Library.MCT, 12)
interrupt = f"import os, time; time.sleep(0.3); os.kill({os.getpid()}, {signal.SIGINT})"
for work in (lambda: formula.solve(10**8), lambda: time.sleep(60)):
    try:
        subprocess.Popen([sys.executable, "-c", interrupt])
        work()
    except KeyboardInterrupt:
        print("interrupted")
"""


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_works_again_after_one_inside_the_solver():
    done = subprocess.run([sys.executable, "-c", CODE], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (0, ["interrupted"] * 2)
