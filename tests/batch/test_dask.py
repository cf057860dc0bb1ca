"""A real scheduler and two worker processes, all on loopback."""

import json
import os
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

import rcpsp
from rcpsp.batch import executors
from tests.batch.projects import answers, crowded, records, wait_until, write_set
from tests.cli.running import started

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")  # which Dask installs

LOOPBACK = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"


@pytest.fixture
def cluster(tmp_path):
    """A client and the workers' processes. They run in a folder that has no instances."""
    (home := tmp_path / "cluster").mkdir()
    options = {"cwd": home, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    options["env"] = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(home)}
    common = f"{LOOPBACK} --scheduler-file scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(started("dask", f"scheduler {common} --port 0", **options))
        workers = [
            stack.enter_context(
                started("dask", f"worker {common} --nthreads 1 --no-nanny", **options)
            )
            for _ in range(2)
        ]
        client = distributed.Client(scheduler_file=home / "scheduler.json", set_as_default=False)
        stack.enter_context(client).wait_for_workers(2, timeout=120)
        yield client, workers


def test_a_worker_killed_in_mid_run_loses_no_result(run, cluster):
    client, workers = cluster
    projects = [crowded(seed) for seed in range(4)]
    spread = rcpsp.solve_many(projects, client.get_executor(), max_schedules=500)
    local = rcpsp.solve_many(projects, max_schedules=500)
    assert [result.schedule for result in spread] == [result.schedule for result in local]
    assert [rcpsp.check(result.project, result.schedule) for result in spread] == [[]] * 4

    write_set(Path("set"), 6, size=40)
    line, results = "bench set --max-schedules 1000 --runs 5 --json -o", Path("dask.jsonl")
    # Frozen, it cannot end the jobs that it is given, so it is sure to hold some when it dies.
    psutil.Process(workers[0].pid).suspend()
    with started("rcpsp", line, results, "--dask", client.scheduler.address) as process:
        wait_until(lambda: records(results))
        saved_before = len(records(results))
        workers[0].kill()
        printed, _ = process.communicate()
    assert (process.returncode, json.loads(printed)["sets"][0]["scheduled"]) == (0, 30)
    assert saved_before < 30
    assert len(client.nthreads()) == 1

    run(line, "local.jsonl")
    assert answers(results) == answers(Path("local.jsonl"))


def test_an_address_with_no_scheduler_is_bad_input(run, monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.2)
    write_set(Path("set"), 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        assert run("bench set --dask", address).refused(f"no Dask scheduler answers at '{address}'")
