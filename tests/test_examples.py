import runpy

import pytest

import rcpsp
from tests.shared import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture
def example(tmp_path, monkeypatch):
    """Runs one in an empty folder, and returns its variables."""
    monkeypatch.chdir(tmp_path)
    return lambda name: runpy.run_path(str(EXAMPLES / name), run_name="__main__")


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_every_example_runs_and_prints_its_answer(example, capsys, name):
    results = [value for value in example(name).values() if isinstance(value, rcpsp.Result)]
    assert capsys.readouterr().out.strip()
    for result in results:
        assert result.schedule is None or rcpsp.check(result.project, result.schedule) == []


def test_more_capacity_never_costs_time_and_sometimes_saves_it(example, capsys):
    example("capacity_sweep.py")
    rows = [[*map(int, line.split()[1:])] for line in capsys.readouterr().out.splitlines()[1:]]
    assert all(row == sorted(row, reverse=True) for row in rows)
    assert any(row[-1] < row[0] for row in rows)


def test_replanning_keeps_the_past_and_starts_nothing_else_before_today(example):
    found = example("replan.py")
    today, old, new = found["today"], found["plan"].schedule, found["new_plan"].schedule
    begun = old.starts < today
    assert 0 < begun.sum() < len(old)
    assert (new.starts[begun] == old.starts[begun]).all()
    assert (new.starts[~begun] >= today).all()
    assert new.makespan > old.makespan


def test_uncertain_durations_spread_the_end_beyond_the_plan(example):
    found = example("monte_carlo.py")
    assert found["makespans"].min() < found["makespans"].mean() > found["plan"].makespan


def test_a_search_on_the_decoder_ends_with_its_best_list(example):
    found = example("own_metaheuristic.py")
    assert found["schedule"].makespan == found["makespans"].min()
    assert rcpsp.check(found["project"], found["schedule"]) == []
