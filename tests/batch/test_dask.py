"""A real scheduler and worker processes, all on loopback."""

import json
import os
import socket
import subprocess
from concurrent.futures import wait
from contextlib import ExitStack
from pathlib import Path

import pytest

import rcpsp
from rcpsp.batch import cluster as dask_support
from tests.batch.projects import answers, crowded, records, wait_until, write_set
from tests.cli.running import started

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")  # which Dask installs

LOOPBACK = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
BENCH = "bench set --max-schedules 1000 --runs 5 --json -o"
RESULTS = Path("dask.jsonl")


class Cluster(ExitStack):
    """A scheduler and a client. Its processes run in a folder that has no instances."""

    def __init__(self, home):
        super().__init__()
        self.home = home

    def start(self):
        self.scheduler = self._started("scheduler --port 0")
        file = self.home / "scheduler.json"
        self.client = distributed.Client(scheduler_file=file, set_as_default=False)
        self.callback(self.client.close)
        self.address = self.client.scheduler.address

    def add_workers(self, count):
        workers = [self._started("worker --nthreads 1 --no-nanny") for _ in range(count)]
        self.client.wait_for_workers(count, timeout=120)
        return workers

    def _started(self, line):
        options = {"cwd": self.home, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        options["env"] = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.home)}
        line += f" {LOOPBACK} --scheduler-file scheduler.json"
        return self.enter_context(started("dask", line, **options))


@pytest.fixture
def cluster(tmp_path):
    (home := tmp_path / "cluster").mkdir()
    with Cluster(home) as cluster:
        cluster.start()
        yield cluster


def test_a_worker_killed_in_mid_run_loses_no_result(run, cluster):
    client, workers = cluster.client, cluster.add_workers(2)
    projects = [crowded(seed) for seed in range(4)]
    spread = rcpsp.solve_many(projects, client.get_executor(), max_schedules=500)
    local = rcpsp.solve_many(projects, max_schedules=500)
    assert [result.schedule for result in spread] == [result.schedule for result in local]
    assert [rcpsp.check(result.project, result.schedule) for result in spread] == [[]] * 4

    write_set(Path("set"), 6, size=40)
    # Frozen, it cannot end the jobs that it is given, so it is sure to hold some when it dies.
    psutil.Process(workers[0].pid).suspend()
    with started("rcpsp", BENCH, RESULTS, "--dask", cluster.address) as process:
        wait_until(lambda: records(RESULTS))
        saved_before = len(records(RESULTS))
        workers[0].kill()
        printed, _ = process.communicate()
    assert (process.returncode, json.loads(printed)["sets"][0]["scheduled"]) == (0, 30)
    assert saved_before < 30
    assert len(client.nthreads()) == 1

    run(BENCH, "local.jsonl")
    assert answers(RESULTS) == answers(Path("local.jsonl"))


# With 600 seeds, jobs are still being submitted when the scheduler ends.
@pytest.mark.parametrize(("ending", "seeds"), [("kill", 600), ("terminate", 100)])
def test_a_lost_scheduler_is_said_once_and_a_rerun_resumes(run, cluster, ending, seeds):
    write_set(Path("set"), 4)
    line = "bench set --max-schedules 2000 --json -o"
    with started("rcpsp", line, RESULTS, "--runs", seeds, "--dask", cluster.address) as process:
        assert process.stderr.readline() == (
            f"note: waiting for a worker to join the Dask scheduler at {cluster.address}, "
            "which has none\n"
        )
        cluster.add_workers(1)
        wait_until(lambda: len(records(RESULTS)) >= 2)
        getattr(cluster.scheduler, ending)()
        printed, messages = process.communicate(timeout=120)
    saved = records(RESULTS)
    assert (process.returncode, json.loads(printed)["sets"][0]["scheduled"]) == (2, len(saved))
    assert messages == (
        f"error: the Dask scheduler at {cluster.address} was lost after {len(saved):,} of "
        f"{4 * seeds:,} runs; run the command again to resume\n"
    )
    assert run(line, RESULTS, "--runs", 3).status == 0
    assert records(RESULTS)[: len(saved)] == saved
    run(line, "local.jsonl", "--runs", 3)
    assert [each for each in answers(RESULTS) if each[1] < 3] == answers(Path("local.jsonl"))


def test_solve_many_keeps_what_came_back_from_a_lost_scheduler(cluster):
    cluster.add_workers(1)
    executor, submitted = cluster.client.get_executor(), []

    def submit(*job):
        if len(submitted) == 2:
            wait(submitted)
            cluster.scheduler.kill()
            cluster.scheduler.wait()
        submitted.append(type(executor).submit(executor, *job))
        return submitted[-1]

    executor.submit = submit
    projects = [crowded(seed) for seed in range(20)]
    with pytest.warns(RuntimeWarning, match="was lost after 2 of 20 solves") as caught:
        results = rcpsp.solve_many(projects, executor, max_schedules=50)
    assert sum("was lost" in str(warning.message) for warning in caught) == 1
    assert [rcpsp.check(each.project, each.schedule) for each in results[:2]] == [[], []]
    assert {(each.status, each.reason) for each in results[2:]} == {
        ("unknown", f"the solve failed: the Dask scheduler at {cluster.address} was lost")
    }


def test_an_address_with_no_scheduler_is_bad_input(run, monkeypatch):
    monkeypatch.setattr(dask_support, "_CONNECT_SECONDS", 0.2)
    write_set(Path("set"), 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        assert run("bench set --dask", address).refused(f"no Dask scheduler answers at '{address}'")
