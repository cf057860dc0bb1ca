"""Worker processes that are killed."""

import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pytest

import rcpsp
from rcpsp.batch.processes import LocalProcesses, WorkerLostError
from tests.batch.projects import answers, crowded, records, wait_until, write_set
from tests.cli.running import started


def die(log, times, *progress):
    """Ends its process the first `times` that it is called, and counts every call."""
    with log.open("a") as stream:
        stream.write("x")
    if len(log.read_text()) <= times:
        os._exit(9)


def test_a_job_is_tried_twice_and_costs_the_others_nothing(tmp_path):
    logs = [tmp_path / str(deaths) for deaths in range(3)]
    with LocalProcesses(2) as pool:
        sound, once, always = (pool.submit(die, log, int(log.name)) for log in logs)
        assert sound.result() is once.result() is None
        with pytest.raises(WorkerLostError, match="died twice, the second time with status 9"):
            always.result()
        with pytest.raises(ValueError, match="invalid literal"):
            pool.submit(int, "x").result()
    assert [log.read_text() for log in logs] == ["x", "xx", "xx"]


def test_solve_many_finishes_the_work_of_a_broken_pool(tmp_path):
    projects = [crowded(seed) for seed in range(4)]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        callback = partial(die, tmp_path / "log", 1)
        spread = rcpsp.solve_many(projects, pool, max_schedules=100, callback=callback)
    local = rcpsp.solve_many(projects, max_schedules=100, workers=1)
    assert [result.schedule for result in spread] == [result.schedule for result in local]
    assert [rcpsp.check(result.project, result.schedule) for result in spread] == [[]] * 4


def test_a_benchmark_loses_nothing_with_a_killed_worker(run):
    psutil = pytest.importorskip("psutil")
    write_set(Path("set"), 4)
    line, results = "bench set --max-schedules 2000 --runs 8 --workers 1 --json -o", Path("r.jsonl")
    with started("rcpsp", line, results, "--jobs", 2) as process:

        def workers():
            children = psutil.Process(process.pid).children()
            return [child for child in children if "spawn_main" in " ".join(child.cmdline())]

        victim = wait_until(workers)[0]
        victim.suspend()  # so it is sure to hold a run when it dies
        wait_until(lambda: records(results))
        victim.kill()
        printed, messages = process.communicate(timeout=120)
    assert (process.returncode, messages) == (0, "")
    assert json.loads(printed)["sets"][0]["scheduled"] == 32
    run(line, "local.jsonl")
    assert answers(results) == answers(Path("local.jsonl"))
