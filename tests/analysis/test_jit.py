import os
import subprocess
import sys

CODE = """
from revtool.analysis.jit import accepts
from revtool.model import progress
progress.notice_listeners.append(lambda text: print("compiled"))
print(accepts(-1.0, 1.0))
"""


def test_the_cache_survives_damage(tmp_path):
    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = subprocess.run([sys.executable, "-c", CODE], env=environment, capture_output=True)
        return done.stdout.split()

    assert run() == [b"compiled", b"True"]
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert run() == [b"compiled", b"True"]
    assert run() == [b"True"]
