import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.functions import hidden_weighted_bit
from revtool.bench import results, worker_pool
from revtool.runtime.child import Child
from tests.support import ADDER, ROOT

REVTOOL = Path(sys.executable).with_name("revtool")
SLOW = str(hidden_weighted_bit(12))


@pytest.fixture
def suite(revtool):
    Path("suite").mkdir()
    Path("suite/rd32_19.pla").write_text(ADDER.read_text())
    Path("suite/swap.txt").write_text("[0, 2, 1, 3]")
    Path("suite/README.txt").write_text("Not a function.")
    return Path("suite")


def verdicts(folder="out"):
    return {row.function: row.verdict for row in results.read(f"{folder}/results.csv")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def children(pid):
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for task in tasks for child in task.read_text().split()]


def is_running(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


@pytest.mark.slow
def test_a_worker_takes_case_after_case_until_one_is_late(revtool, suite, monkeypatch):
    started = []
    monkeypatch.setattr(worker_pool, "Child", lambda *given: started.append(given) or Child(*given))
    assert revtool("bench suite --out out --jobs 1").status == 0
    assert len(started) == 1
    (suite / "hwb.txt").write_text(SLOW)
    assert revtool("bench suite --out late --jobs 1 --effort 3 --timeout 4").status == 1
    assert verdicts("late") == {"hwb": "timeout", "rd32_19": "verified", "swap": "verified"}
    assert len(started) == 3


def test_a_bad_case_is_a_row_and_a_second_run_redoes_only_what_changed(revtool, suite):
    (suite / "bad.pla").write_text(".i 1\n.o 1\nx 1\n")
    assert revtool("bench suite --out out").status == 1
    assert verdicts() == {"bad": "error", "rd32_19": "verified", "swap": "verified"}
    assert revtool("verify out/rd32_19.real adder.pla").status == 0
    assert "bad.pla:3:" in revtool("diff out").out

    (suite / "bad.pla").write_text(".i 1\n.o 1\n0 1\n")
    Path("out/swap.real").write_text("damaged")
    status, _, err = revtool("bench suite --out out")
    assert (status, "bad.real" in err, "swap.real" in err, "rd32" in err) == (0, True, True, False)
    assert "rd32" in revtool("bench suite/rd32_19.pla --out out --seed 1").err
    assert len(verdicts()) == 3


def test_a_row_repeats_its_run(revtool, suite):
    revtool("bench suite/rd32_19.pla --out out --published-lines --library mct --seed 3")
    [row] = results.read("out/results.csv")
    assert row.circuit == "rd32_19.4-lines.real"
    assert revtool(f"{row.options} {row.file}").out == Path("out", row.circuit).read_text()


def test_a_late_case_is_a_row(revtool):
    Path("slow.txt").write_text(SLOW)
    assert revtool("bench slow.txt --out out --effort 3 --timeout 0.2").status == 1
    assert verdicts() == {"slow": "timeout"}


@pytest.mark.slow
@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds processes in /proc")
@pytest.mark.parametrize("victim", ["run", "worker"])
def test_a_killed_process_leaves_no_worker(revtool, victim):
    Path("slow.txt").write_text(SLOW)
    with subprocess.Popen([REVTOOL, "bench", "slow.txt", "--out", "out", "--effort", "3"]) as run:
        [worker] = wait_for(lambda: children(run.pid))
        time.sleep(1)  # let it take up its job
        os.kill(run.pid if victim == "run" else worker, signal.SIGKILL)
    wait_for(lambda: not is_running(worker))
    assert verdicts() == {"slow": "not run" if victim == "run" else "crashed"}


@pytest.mark.slow
def test_a_cluster_needs_no_shared_disk(revtool, suite, tmp_path):
    from distributed import Client

    elsewhere, dask = tmp_path / "elsewhere", REVTOOL.with_name("dask")
    elsewhere.mkdir()
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    common += ["--scheduler-file", "scheduler.json"]
    commands = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * 2]
    servers = [subprocess.Popen([dask, *command, *common], cwd=elsewhere) for command in commands]
    try:
        with Client(scheduler_file=str(elsewhere / "scheduler.json"), timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
            assert revtool(f"bench suite --out out --scheduler {address}").status == 0
            assert (
                sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) == 2
            )
    finally:
        for server in servers:
            server.kill()
            server.wait()
    assert Path("out/swap.real").read_text() == revtool("synth suite/swap.txt").out


def test_a_cluster_with_no_worker_is_pointed_out(suite):
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **local) as cluster:
        command = [
            REVTOOL,
            "bench",
            "suite",
            "--out",
            "out",
            "--scheduler",
            cluster.scheduler_address,
        ]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
            try:
                assert any("waiting for a worker" in line for line in run.stderr)
                cluster.scale(1)
                assert run.wait(120) == 0
            finally:
                run.kill()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("yosys"), reason="needs yosys")
@pytest.mark.parametrize("flag", ["", "--published-lines"])
def test_the_timeout_covers_reading(revtool, flag):
    endless = "function f(input x); while (1) f = x; endfunction localparam P = f(0);"
    Path("loop.v").write_text(f"module m(input a, output y); {endless} assign y = P; endmodule")
    assert revtool(f"bench loop.v --out out --timeout 2 {flag}").status == 1
    assert verdicts() == {"loop": "timeout"}


@pytest.mark.skipif(not shutil.which("yosys"), reason="needs yosys")
def test_an_included_file_is_part_of_its_case(revtool):
    Path("suite").mkdir()
    Path("suite/f.v").write_text('module m(input a, b, output y);\n`include "y.vh"\nendmodule')
    for value, gates in (("a", 0), ("a ^ b", 1)):
        Path("suite/y.vh").write_text(f"assign y = {value};")
        assert revtool("bench suite --out out").status == 0
        assert [row.gates for row in results.read("out/results.csv")] == [gates]


def make(suite, options="--effort 0"):
    """The exit status, and the circuits that were made."""
    out = suite.resolve().with_name("out")
    variables = [f"SUITE={suite.resolve()}", f"OUT={out}", f"OPTIONS={options}"]
    command = ["make", "-f", ROOT / "Makefile", "-j2", "results", f"BIN={REVTOOL.parent}"]
    done = subprocess.run([*command, *variables], capture_output=True, text=True)
    return done.returncode, sorted(re.findall(r"^(.*\.real): ", done.stderr, re.MULTILINE))


@pytest.mark.slow
def test_make_redoes_only_what_changed(suite):
    (suite / "bad.pla").write_text(".i 2")
    assert make(suite)[0] != 0
    assert verdicts() == {"bad": "error", "rd32_19": "verified", "swap": "verified"}
    (suite / "bad.pla").unlink()
    assert make(suite) == (0, [])
    (suite / "swap.txt").touch()
    assert make(suite) == (0, ["swap.real"])
    assert make(suite, "--effort 0 --seed 1") == (0, ["rd32_19.real", "swap.real"])
    (suite / "swap.txt").unlink()
    assert (make(suite, "--effort 0 --seed 1"), verdicts()) == ((0, []), {"rd32_19": "verified"})


@pytest.mark.slow
def test_make_takes_what_bench_takes_and_runs_no_name(revtool):
    (suite := Path("it's a suite") / "more").mkdir(parents=True)
    names = ["a", "a.real;date>RAN;", "$(shell date>RAN)", "`date>RAN` %: #", "-x", "../b"]
    for name in names:
        (suite / f"{name}.aag").write_text("aag 1 1 0 1 0\n2\n3\n")
    (suite / "table.csv").write_text("a,b,f\n0,0,0\n0,1,1\n1,0,1\n1,1,0\n")
    status, made = make(suite.parent)
    assert (status, len(made), list(Path().rglob("RAN"))) == (0, len(names) + 1, [])
    assert revtool('bench "it\'s a suite" --out direct --effort 0').status == 0
    assert verdicts() == verdicts("direct")
