import os
import socket
import subprocess
import sys

import pandas as pd
import pytest

import emref
from emref.accuracy import _journal
from emref.accuracy._sweep import Sweep, Task

CALLS = []
SWEEP = {"rho": "0.1:2:60", "z": 0.3, "length": 0.7, "shape": "cosine", "reference": True}


def square(number):
    CALLS.append(number)
    return number**2


TASKS = [Task(square, (number,)) for number in range(6)]
SQUARES = [0, 1, 4, 9, 16, 25]


def interrupt_at(count):
    def progress(done, _):
        if done == count:
            raise KeyboardInterrupt

    return progress


@pytest.fixture
def interrupted(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        Sweep(1, journal=tmp_path, progress=interrupt_at(4)).run(TASKS)
    CALLS.clear()
    return tmp_path


def test_processes_share_the_work_and_keep_the_order():
    assert Sweep(2).run(TASKS) == SQUARES
    assert os.getpid() not in Sweep(2).run([Task(os.getpid, ())] * 4)


def test_an_interrupted_sweep_resumes_even_from_a_torn_line(interrupted):
    (journal,) = interrupted.iterdir()
    journal.write_bytes(journal.read_bytes()[:-1])
    assert Sweep(1, journal=interrupted).run(TASKS) == SQUARES
    assert CALLS == [3, 4, 5]
    assert not list(interrupted.iterdir())


@pytest.mark.parametrize(("age", "kept"), [(20, 1), (40, 0)])
def test_a_sweep_abandoned_long_ago_is_forgotten(interrupted, age, kept):
    (journal,) = interrupted.iterdir()
    os.utime(journal, (0, journal.stat().st_mtime - age * 86400))
    Sweep(1, journal=interrupted).run(TASKS[:1])
    assert len(list(interrupted.iterdir())) == kept


def test_results_of_other_code_are_not_reused(interrupted, monkeypatch):
    monkeypatch.setattr(_journal, "fingerprint", lambda: "edited")
    Sweep(1, journal=interrupted).run(TASKS)
    assert len(CALLS) == len(TASKS)


def test_a_resumed_table_equals_an_unbroken_one(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        emref.evaluate("wire.near_field", **SWEEP, journal=tmp_path, progress=interrupt_at(20))
    counts = []
    resumed = emref.evaluate(
        "wire.near_field", **SWEEP, journal=tmp_path, progress=lambda done, _: counts.append(done)
    )
    assert counts[0] == 20
    pd.testing.assert_frame_equal(resumed, emref.evaluate("wire.near_field", **SWEEP))


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler on loopback, and two worker processes."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "n_workers": 0}
    with distributed.LocalCluster(**options) as scheduler:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--host=127.0.0.1", "--nthreads=2"]
        command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            scheduler.wait_for_workers(2, timeout=120)
            yield scheduler.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_results(cluster):
    address, workers = cluster

    def kill_one_midway(done, _):
        if done == 15:
            workers[0].kill()

    remote = emref.evaluate("wire.near_field", **SWEEP, scheduler=address, progress=kill_one_midway)
    assert [worker.poll() is None for worker in workers] == [False, True]
    pd.testing.assert_frame_equal(remote, emref.evaluate("wire.near_field", **SWEEP))

    options = {"names": "wire.current", "live": 3, "claims": False}
    there, here = emref.check(**options, scheduler=address), emref.check(**options)
    pd.testing.assert_frame_equal(there.points[["call", "error"]], here.points[["call", "error"]])


@pytest.mark.parametrize("scheme", ["tcp", "nonsense"])
def test_an_address_with_no_scheduler_gets_one_line(cli, scheme):
    pytest.importorskip("distributed")
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{reserved.getsockname()[1]}"
        command = [sys.executable, "-m", "emref", "check", "wire.current", "--scheduler", address]
        run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 2
    assert run.stderr == f"emref: error: no Dask scheduler answers at {address}\n"
