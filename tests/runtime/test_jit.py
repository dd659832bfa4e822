import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

from revtool.esop import kronecker
from revtool.runtime import loading
from revtool.runtime.child import Child
from tests.support import ROOT

CODE = """
import sys
from revtool.runtime import progress
from revtool.outer import outer
progress.notice_listeners.append(lambda text: print("compiled"))
print(outer())
if "numba" in sys.modules:
    print("numba")
"""
KERNEL = """
from revtool.runtime.jit import kernel
from revtool.{}
@kernel
def {}() -> int:
    return {}
"""


@pytest.fixture
def package(tmp_path):
    """A copy of revtool with a kernel that calls another, which reads a third file's constant."""
    if not loading.is_tested():
        pytest.skip("the quick loader is not used with this numba, or on this platform")
    folder = tmp_path / "revtool"
    shutil.copytree(ROOT / "revtool", folder, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "outer.py").write_text(KERNEL.format("inner import inner", "outer", "inner()"))
    (folder / "inner.py").write_text(KERNEL.format("model import size", "inner", "size.SIZE + 1"))
    (folder / "model" / "size.py").write_text("SIZE = 1")
    return folder


def run(package, code=CODE, **environment):
    usual = {"NUMBA_CACHE_DIR": str(package.parent / "cache"), "REVTOOL_KERNELS": ""}
    environment = os.environ | usual | environment
    command = [sys.executable, "-B", "-c", code]
    done = subprocess.run(
        command, cwd=package.parent, env=environment, capture_output=True, text=True
    )
    return set(done.stdout.split()), done.stderr


def test_the_cache_survives_damage(package):
    assert run(package) == ({"compiled", "2"}, "")
    for path in package.parent.rglob("*.kernel"):
        path.write_bytes(path.read_bytes()[:40])
    assert run(package) == ({"compiled", "2"}, "")
    assert run(package) == ({"2"}, "")


def test_a_change_in_any_file_that_a_kernel_uses_compiles_it_again(package):
    run(package)
    (package / "inner.py").write_text((package / "inner.py").read_text().replace("+ 1", "+ 2"))
    assert run(package)[0] == {"compiled", "3"}
    (package / "model" / "size.py").write_text("SIZE = 5")
    assert run(package)[0] == {"compiled", "7"}
    assert len(list(package.parent.rglob("*outer*.kernel"))) == 1


def test_a_cache_that_cannot_be_written_is_pointed_out_once(package):
    # Not even root can make a folder where a file is.
    blocked = package / "__pycache__"
    for folder in (package, package / "runtime"):
        (folder / blocked.name).touch()
    places = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(blocked))
    out, err = run(package, **places)
    assert (out, err.count("set NUMBA_CACHE_DIR")) == ({"compiled", "2"}, 1)


def test_a_read_only_install_keeps_its_kernels_in_the_users_cache(package):
    (package / "runtime" / "__pycache__").touch()
    own = package.parent / "own"
    places = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(own), "LOCALAPPDATA": str(own)}
    assert run(package, **places) == ({"compiled", "2"}, "")
    assert run(package, **places) == ({"2"}, "")
    assert list(own.rglob("*.kernel"))


def test_runs_that_start_together_share_one_cache(package):
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(run, [package] * 3))
    assert [("2" in out, err) for out, err in results] == [(True, "")] * 3
    assert run(package) == ({"2"}, "")
    assert [path.suffix for path in package.parent.glob("cache/*/*")] == [".kernel"]


def customized(package, code):
    """The environment in which each Python process starts with this code."""
    (folder := package.parent / "site").mkdir()
    (folder / "sitecustomize.py").write_text(code)
    return {"PYTHONPATH": str(folder)}


def test_printing_at_startup_does_not_reach_a_childs_answers(tmp_path):
    code = "from revtool.runtime.child import serve; serve(lambda x: print(x) or x + 1)"
    noise = "print('one', flush=True); print('two', end='', flush=True); print('three')"
    child = Child(["-c", code], os.environ | customized(tmp_path / "revtool", noise))
    assert [child.ask(1), child.ask(5)] == [2, 6]
    child.close()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pathlib.py", "raise ImportError('an old backport')"),
        ("numpy.py", "raise ImportError('a script of the user')"),
        (".numba_config.yaml", "disable_jit: 1"),
    ],
)
def test_the_compiler_ignores_files_beside_the_package_and_in_the_working_folder(
    package, name, text
):
    (package.parent / name).write_text(text)
    start = "import sys; sys.path.pop(0); import numpy, pathlib; sys.path.insert(0, '')"
    assert run(package, start + CODE) == ({"compiled", "2"}, "")


def test_a_compiler_that_is_killed_is_started_again(package):
    killer = f"""
import os, sys
if sys.flags.safe_path and not os.path.exists({str(package / "x")!r}):
    open({str(package / "x")!r}, "w")
    os.kill(os.getpid(), 9)
"""
    (package / "inner.py").write_text(killer + (package / "inner.py").read_text())
    assert run(package) == ({"compiled", "2"}, "")
    assert (package / "x").exists()


@pytest.mark.slow
def test_plain_numba_can_be_chosen_and_has_a_sound_cache(package):
    plain = partial(run, package, REVTOOL_KERNELS="numba", NUMBA_DISABLE_JIT="1")
    assert plain() == ({"compiled", "2", "numba"}, "")
    (package / "model" / "size.py").write_text("SIZE = 5")
    assert plain() == ({"compiled", "6", "numba"}, "")
    for path in package.parent.rglob("*.nbi"):
        path.write_bytes(path.read_bytes()[:40])
    assert plain() == ({"compiled", "6", "numba"}, "")
    assert plain() == ({"6", "numba"}, "")
    assert "set it to `numba`" in run(package, REVTOOL_KERNELS="nmba")[1]


def pretending(version):
    return f"""
from importlib import metadata
real = metadata.version
metadata.version = lambda name: {version} if name == "numba" else real(name)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (pretending("'9.0.0'"), "is not tested with numba 9.0.0"),
        ("import platform; platform.machine = lambda: 'riscv64'", "on Linux riscv64"),
        ("open('revtool/runtime/compiler.py', 'w').write('1 / 0')", "failed (ZeroDivisionError"),
    ],
)
def test_plain_numba_takes_over_with_one_notice(package, start, cause):
    out, err = run(package, start + CODE)
    assert (out, err.count("plain numba runs the kernels")) == ({"compiled", "2", "numba"}, 1)
    assert cause in err


def test_another_release_of_numba_compiles_afresh(package):
    run(package)
    assert run(package, pretending("real(name) + '.post1'") + CODE) == ({"compiled", "2"}, "")


@pytest.mark.parametrize("kernels", ["", "numba"])
def test_a_ban_on_executable_memory_is_a_clear_error(package, kernels):
    start = "import ctypes; assert ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0, 'no ban'"
    err = run(package, start + CODE, REVTOOL_KERNELS=kernels)[1]
    if err.endswith("no ban\n"):
        pytest.skip("PR_SET_MDWE needs Linux 6.3")
    assert "RevtoolError: compiled kernels cannot run here" in err


def test_a_kernel_that_cannot_be_compiled_gives_the_cause(package):
    (package / "model" / "size.py").write_text("SIZE = object()")
    assert "numba could not compile outer" in run(package)[1]


@pytest.mark.parametrize(
    "leaves", [np.zeros(2, np.int64), np.zeros((2, 1), np.uint16), np.zeros(4, np.uint16)[::2]]
)
def test_a_kernel_refuses_an_array_that_it_would_misread(leaves):
    with pytest.raises(TypeError, match="a kernel needs"):
        kronecker.size(leaves)
