import itertools
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from types import SimpleNamespace

import pytest
from faults import faults_clock

from rectvis import RectvisError
from rectvis.batch.dispatch import dispatch
from rectvis.batch.job import Item
from rectvis.batch.supervisor import Done

PATIENCE = 600
"""Seconds that no load reaches. They only keep a fault from hanging the tests."""


def causes(results):
    return [result.get("cause") for result in results]


def test_a_dead_worker_costs_one_line(run_faulty):
    results = run_faulty(["fine"] * 30 + ["die", "print"] + ["fine"] * 30, workers=1)
    assert causes(results) == [None] * 30 + ["worker-died"] + [None] * 31
    assert "signal 9" in results[30]["error"]


def test_a_time_out_stops_code_that_hears_no_signal_but_spares_one_off_costs(
    run_faulty, monkeypatch
):
    clock = SimpleNamespace(monotonic=faults_clock, sleep=time.sleep)
    monkeypatch.setattr("rectvis.batch.supervisor.time", clock)
    results = run_faulty(["fine", "spin", "import", "compile"], workers=1, timeout=1.5)
    assert causes(results) == [None, "timeout", None, None]


def test_a_time_out_strikes_on_the_real_clock(run_faulty):
    assert causes(run_faulty(["spin"], workers=1, timeout=0.2)) == ["timeout"]


def test_workers_that_cannot_start_end_the_run(run_faulty, monkeypatch):
    monkeypatch.setattr("rectvis.batch.supervisor._BOOTSTRAP", "raise SystemExit(5)")
    with pytest.raises(RectvisError, match="will not start: each ended with status 5"):
        run_faulty(["fine"], workers=1)


class InstantPool:
    width = 2

    def submit(self, chunk):
        future = Future()
        future.set_result(Done(chunk, 0.0))
        return future


@pytest.mark.parametrize(("size", "count"), [(1, 60_000), (2**25, 40)])
def test_reading_stays_a_bounded_way_ahead_of_writing(size, count):
    read, written, leads, text = itertools.count(1), [], [], bytes(size)
    latest = 0

    def items():
        nonlocal latest
        for latest in itertools.islice(read, count):
            yield Item(latest, 0, "-", latest, text)

    def record(chunk, _):
        leads.append(latest - len(written))
        written.extend(item.line for item in chunk)

    dispatch(items(), InstantPool(), record)
    assert written == list(range(1, count + 1))
    assert max(leads) < count / 3


@pytest.fixture
def cluster(monkeypatch):
    """A client of two workers on loopback, each started again whenever it dies.

    A shell does that, and not Dask's nannies: they give up at time limits of their own, above all
    when the cluster closes during a restart.
    """
    distributed = pytest.importorskip("distributed")
    import dask

    monkeypatch.setattr("rectvis.batch.cluster._CONNECT_SECONDS", PATIENCE)
    # The scheduler waits out the second of these when it fetches a result from a killed worker.
    quick = {"distributed.scheduler.allowed-failures": 1, "distributed.comm.timeouts.connect": "6s"}
    with (
        dask.config.set(quick),
        distributed.LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as scheduler,
        distributed.Client(scheduler, timeout=PATIENCE, set_as_default=False) as client,
    ):
        worker = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        worker += ["--no-nanny", "--no-dashboard", "--nthreads=1", "--memory-limit=0"]
        worker += ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0"]
        again = ["sh", "-c", f'while kill -0 {os.getpid()}; do "$@"; done', "sh", *worker]
        finds_faults = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        shells = [subprocess.Popen(again, env=finds_faults, process_group=0) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=PATIENCE)
            yield client
        finally:
            for shell in shells:
                os.killpg(shell.pid, signal.SIGKILL)
                shell.wait()


def test_a_worker_killed_on_a_dask_cluster_loses_no_line(run_faulty, cluster):
    expected = run_faulty(["fine"] * 300, workers=1)
    address, alive = cluster.scheduler.address, [cluster.submit(os.getpid).result()]

    def kill_midway(tally):
        if tally.statuses.total() > 10 and alive:
            os.kill(alive.pop(), signal.SIGKILL)

    assert run_faulty(["fine"] * 300, address, on_progress=kill_midway) == expected
    assert not alive
    results = run_faulty(["fine", "kill-dask-worker", "fine"], address)
    assert causes(results) == [None, "worker-died", None]
