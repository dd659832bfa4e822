import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

CODE = """
from revtool.runtime import progress
from revtool.outer import outer
progress.notice_listeners.append(lambda text: print("compiled"))
print(outer())
"""
KERNEL = """
from revtool.runtime.jit import kernel
from revtool.{}
@kernel
def {}():
    return {}
"""


@pytest.fixture
def package(tmp_path):
    """A copy of revtool with a kernel that calls another, which reads a third file's constant."""
    folder = tmp_path / "revtool"
    shutil.copytree(ROOT / "revtool", folder, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "outer.py").write_text(KERNEL.format("inner import inner", "outer", "inner()"))
    (folder / "inner.py").write_text(KERNEL.format("model import size", "inner", "size.SIZE + 1"))
    (folder / "model" / "size.py").write_text("SIZE = 1")
    return folder


def run(package, **environment):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(package.parent / "cache")} | environment
    command = [sys.executable, "-B", "-c", CODE]
    done = subprocess.run(
        command, cwd=package.parent, env=environment, capture_output=True, text=True
    )
    return set(done.stdout.split()), done.stderr


def test_the_cache_survives_damage(package):
    assert run(package) == ({"compiled", "2"}, "")
    for path in package.parent.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert run(package) == ({"compiled", "2"}, "")
    assert run(package) == ({"2"}, "")


def test_a_change_in_any_file_that_a_kernel_uses_compiles_it_again(package):
    run(package)
    (package / "inner.py").write_text((package / "inner.py").read_text().replace("+ 1", "+ 2"))
    assert run(package)[0] == {"compiled", "3"}
    (package / "model" / "size.py").write_text("SIZE = 5")
    assert run(package)[0] == {"compiled", "7"}
    assert len(list(package.parent.rglob("outer*.nbi"))) == 1


def test_a_cache_that_cannot_be_written_is_pointed_out_once(package):
    # Not even root can make a folder where a file is.
    blocked = package / "__pycache__"
    for folder in (package, package / "runtime"):
        (folder / blocked.name).touch()
    places = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(blocked))
    out, err = run(package, **places)
    assert (out, err.count("set NUMBA_CACHE_DIR")) == ({"2"}, 1)
