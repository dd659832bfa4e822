"""Grammars and records lie outside the package, so check that each install brings them along."""

import shutil
import subprocess
import sys

import pytest

from tests.support import ADDER, ROOT


def call(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel(source):
    call(sys.executable, "-m", "build", cwd=source)  # by way of the sdist, so that is checked too
    [path] = (source / "dist").glob("*.whl")
    return shutil.move(path, source.parent)


def repository(source):
    call("git", "init", cwd=source)
    call("git", "add", ".", cwd=source)
    identity = ("-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
    call("git", *identity, "commit", "-m", "Test", cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.install
@pytest.mark.parametrize("package", [wheel, repository])
def test_the_main_job_runs_from_another_folder(tmp_path, package):
    source, work = tmp_path / "source", tmp_path / "work"
    for folder in ("revtool", "grammars", "benchmarks"):
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    work.mkdir()
    shutil.copy(ADDER, work)

    call(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    programs = tmp_path / "venv" / "bin"
    call(programs / "pip", "install", "--no-compile", package(source), cwd=work)
    shutil.rmtree(source)

    revtool = programs / "revtool"
    call(revtool, "synth", "adder.pla", "-o", "adder.real", cwd=work)
    call(revtool, "embed", "adder.pla", "-o", "adder.spec", cwd=work)
    assert call(revtool, "verify", "adder.real", "adder.spec", cwd=work).startswith("equivalent")
    shutil.copy(ADDER, work / "rd32_19.pla")
    call(revtool, "bench", "rd32_19.pla", "--out", "run", cwd=work)
    assert "rd32-v0_66.real" in call(revtool, "diff", "run", "--format", "csv", cwd=work)
