"""Run another program within limits, and never let it outlive this process.

A process that is killed cannot stop its children. So a small Python process, this file, stands
between the two. It waits for its stdin to close, as happens however the parent ends, and then kills
the program. It imports nothing of revtool, so that it starts at once.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from tempfile import TemporaryFile

if sys.platform != "win32":
    import resource


def run(command: Sequence[str], folder: str, seconds: float, memory: int) -> tuple[int, str]:
    """Its exit status and all that it printed. Raises TimeoutExpired when its time is up.

    `memory` is in bytes. Only Linux keeps a program to it.
    """
    supervisor = [sys.executable, "-I", "-S", __file__, str(memory), *command]
    with TemporaryFile() as log:
        # Leaving this block closes the supervisor's stdin, and waits for it to end.
        with subprocess.Popen(
            supervisor, cwd=folder, stdin=subprocess.PIPE, stdout=log, stderr=log
        ) as process:
            status = process.wait(seconds)
        log.seek(0)
        return status, log.read().decode(errors="replace")


def _supervise(memory: int, command: Sequence[str]) -> int:
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # A lower limit is in force already.
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    program = subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def end_with_parent() -> None:
        os.read(0, 1)
        program.kill()

    threading.Thread(target=end_with_parent, daemon=True).start()
    return program.wait()


if __name__ == "__main__":
    sys.exit(_supervise(int(sys.argv[1]), sys.argv[2:]))
