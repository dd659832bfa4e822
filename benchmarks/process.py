"""Run the installed command, and measure the whole process."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

REVTOOL = Path(sys.executable).with_name("revtool")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    out: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(
    *arguments: str | Path, status: int = 0, program: Path = REVTOOL, **environment: str
) -> Run:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        child = subprocess.Popen(
            [program, *arguments], stdout=out, stderr=err, env=os.environ | environment
        )
        _, ending, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ending)
        out.seek(0)
        err.seek(0)
        if child.returncode != status:
            sys.exit(f"exit status {child.returncode}: {err.read()}")
        return Run(seconds, usage.ru_maxrss / 1024, out.read())
