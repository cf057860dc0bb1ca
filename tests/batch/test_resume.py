import json
import os
import shutil
import signal
from dataclasses import make_dataclass
from pathlib import Path

import pytest

from rcpsp.batch.journal import Journal
from rcpsp.batch.runs import Settings
from tests.batch.projects import answers, records, wait_until, write_set
from tests.cli.running import posix_only, started

BENCH = "bench set --max-schedules 40 -o r.jsonl"
RESULTS = Path("r.jsonl")


@pytest.fixture
def whole(run):
    """The content of the results file after a whole benchmark."""
    write_set(Path("set"), 3)
    run(BENCH)
    return RESULTS.read_bytes()


def test_a_finished_benchmark_is_scored_again_without_a_solve(run, whole):
    ran = run(f"{BENCH} --workers 3")
    assert (ran.status, ran.err) == (0, "note: 3 of 3 runs are in r.jsonl\n")
    assert RESULTS.read_bytes() == whole


@pytest.mark.parametrize("kept", [0, 1, 12, 200, -1])
def test_a_torn_last_line_is_mended(run, whole, kept):
    expected = answers(RESULTS)
    *lines, last = whole.splitlines(keepends=True)
    RESULTS.write_bytes(b"".join(lines) + last[:kept])
    assert run(BENCH).status == 0
    assert RESULTS.read_bytes().startswith(b"".join(lines))
    assert answers(RESULTS) == expected


def test_more_seeds_extend_the_file(run, whole):
    assert json.loads(run(f"{BENCH} --runs 2 --json").out)["sets"][0]["runs"] == 6
    assert [record["seed"] for record in records(RESULTS)] == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--max-schedules 41", "max_schedules was 40 and is now 41"),
        ("--time-limit 9", "time_limit was None and is now 9.0"),
        ("--seed 1", "first_seed was 0 and is now 1"),
        ("--preemptive", "preemptive was False and is now True"),
        ("--capacity a=20", "capacities was {} and is now {'a': 20}"),
    ],
)
def test_other_settings_are_refused(run, whole, options, message):
    assert run(f"{BENCH} {options}").refused(message)
    assert RESULTS.read_bytes() == whole


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": "0.0.0"}, "version was '0.0.0'"),
        ({"solver": "other"}, "solver was 'other'"),
        ({"parameters": {"size": 3}}, "size was 3"),
        ({"format": 2}, "upgrade rcpsp"),
        ({"makespan": "short"}, "line 1: this is not a benchmark result: it has no valid makespan"),
        ({"digest": "0"}, "set/p0.json is for a file with other content"),
    ],
)
def test_a_line_from_elsewhere_is_refused(run, whole, change, message):
    RESULTS.write_text(json.dumps(records(RESULTS)[0] | change) + "\n")
    assert run(BENCH).refused(message)


@pytest.mark.parametrize("content", [b"my notes", b"a,b\n1,2\n", b"\xff\x00", b'{"format": 1}'])
def test_another_kind_of_file_is_left_alone(run, whole, content):
    RESULTS.write_bytes(content)
    assert run(BENCH).refused("r.jsonl, line 1: this is not a benchmark result")
    assert RESULTS.read_bytes() == content


def test_a_file_of_format_1_is_read(tmp_path):
    path = Path(shutil.copy(Path(__file__).with_name("format-1.jsonl"), tmp_path))
    first = records(path)[0]
    # The solver as it was then, whatever parameters it has gained since.
    then = make_dataclass("Then", first["parameters"], namespace={"name": "memetic"})
    settings = Settings(
        solver=then(**first["parameters"]), max_schedules=40, version=first["version"]
    )
    found = Journal(path, settings).resume()
    assert [(run.name, outcome.status, outcome.makespan) for run, outcome in found.items()] == [
        ("sample/p0.json", "feasible", 57),
        ("sample/p1.json", "feasible", 70),
        ("sample/p2.json", "failed", None),
        ("sample/p3.json", "infeasible", None),
    ]


@posix_only
@pytest.mark.parametrize(("name", "status", "jobs"), [("SIGINT", 130, 1), ("SIGKILL", -9, 2)])
def test_jobs_end_with_the_command_and_resume_to_the_local_answers(run, name, status, jobs):
    write_set(Path("set"), 4)
    # Far more runs than can end before the signal; the resumed benchmark asks for fewer.
    line = "bench set --max-schedules 2000 --jobs 2 -o r.jsonl --runs"
    with started("rcpsp", line, 1_000, start_new_session=True) as process:
        wait_until(lambda: records(RESULTS))
        # Ctrl-C reaches the whole group of processes, and a kill only the first.
        (os.killpg if name == "SIGINT" else os.kill)(process.pid, signal.Signals[name])
        _, messages = process.communicate()  # waits for the workers too, which share the pipes
    assert process.returncode == status
    assert "Traceback" not in messages

    assert run(line, 2, "--jobs", jobs).status == 0
    run("bench set --max-schedules 2000 -o local.jsonl --runs 2")
    assert [each for each in answers(RESULTS) if each[1] < 2] == answers(Path("local.jsonl"))
