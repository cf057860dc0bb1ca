"""Every argument of every public function, class and method, given every odd value in turn.

A call may succeed. If it fails, the error is the package's own, or a `TypeError` or `ValueError`
that names the argument.
"""

import datetime
import enum
import inspect
import re
import traceback
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import rcpsp
from rcpsp import Activity, Calendar, Project, Resource

PROJECT = Project(
    [Resource("crew", 2)],
    [Activity("a", 2, {"crew": 1}), Activity("b", 1, {"crew": 2}, after=["a"])],
)
RESULT = rcpsp.solve(PROJECT, max_schedules=10, workers=1)
PLAN = """<Project xmlns="http://schemas.microsoft.com/project">
<StartDate>2027-03-01T08:00:00</StartDate>
<Tasks><Task><UID>1</UID><ID>1</ID><Name>Dig</Name><Duration>PT8H0M0S</Duration>
<Start>2027-03-01T08:00:00</Start><Finish>2027-03-01T17:00:00</Finish></Task></Tasks>
</Project>"""
MORNING = datetime.datetime(2027, 3, 1, 9)


class BytesPath:
    def __fspath__(self):
        return b"absent"


ODD = [
    *(None, True, -1, 0, 1.5, 2**63, 10**5000, 1j, float("nan"), float("inf")),
    *(Decimal("sNaN"), Decimal("1e999999"), Fraction(1, 3), np.float32("nan"), np.int8(-1)),
    *("", "x", "\0", "\ud800", "x" * 5000, b"x", BytesPath(), Path("absent", "x.json")),
    *([], [None], [[]], ["x"], [1, 2], [(1, "x")], [[0], [1, 2]], {1}, range(3), [10**5000] * 2),
    *({}, {"x": None}, {None: 1}, {"crew": "x"}, {"a": 1}, {1: [1, 2]}, {"activities": [None]}),
    *(np.array(1), np.array([1, 2]), np.zeros((2, 2)), np.array(["x"]), np.array([None, None])),
    *(np.datetime64("NaT", "D"), np.timedelta64(1, "D"), datetime.date.max, datetime.timedelta(1)),
    *(object(), type, PROJECT, RESULT, RESULT.schedule),
]

# A sound value for each argument that has no default, by its name.
SOUND = {
    **dict.fromkeys(["start", "lower_bound", "schedules", "runtime", "seed", "mode", "period"], 0),
    **dict.fromkeys(["end", "finish", "capacity", "duration", "makespan"], 2),
    **dict.fromkeys(["id", "message", "kind"], "a"),
    "project": PROJECT,
    "projects": [PROJECT],
    "resource": "crew",
    "result": RESULT,
    "schedule": RESULT.schedule,
    "status": RESULT.status,
    "solver": "memetic",
    "ids": ["a", "b"],
    "starts": [0, 2],
    "finishes": [2, 3],
    "order": [0, 1],
    "lists": [[0, 1]],
    "keys": [[0.5, 0.2]],
    "table": {"ID": ["a"], "Duration": [1]},
    "data": PROJECT.to_dict(),
    "path": "project.json",
}
QUICK = {"max_schedules": 10, "workers": 1}
SPECIAL = {
    "Activity": {"duration": 1},
    "Calendar": {"start": "2027-03-01"},
    "Plan.period_at": {"time": MORNING},
    "Plan.working_days": {"start": MORNING, "end": MORNING},
    "Plan.write": {"path": "out.xml"},
    "Schedule.from_dict": {"data": RESULT.to_dict()},
    "Timetable": {"work": [(0, 5)], "repeat": 7},
    "read": {"path": "project.csv"},
    "read_plan": {"path": "plan.xml"},
    "read_schedule": {"path": "result.json"},
    "write": {"path": "out.json"},
    "write_result": {"path": "out.csv"},
    "write_report": {"path": "out.html"},
    "plot": {"charts": "convergence"},
    "solve": QUICK,
    "solve_many": QUICK,
    "level": QUICK,
    "tradeoff": QUICK,
}
INSTANCES = {
    "Calendar": lambda: Calendar("2027-03-01"),
    "Decoder": lambda: rcpsp.Decoder(PROJECT),
    "Plan": lambda: rcpsp.read_plan("plan.xml"),
    "Project": lambda: PROJECT,
    "Schedule": lambda: RESULT.schedule,
}
RECORDS = {"Explanation", "Placement", "Plan", "Progress", "Result", "Violation", "Solver"}
"""Only the package builds these."""


def public_calls():
    """A name, and a way to get what is called, for each that takes an argument."""
    for module in (rcpsp, rcpsp.solvers):
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isfunction(value):
                yield pytest.param(name, lambda value=value: value, id=name)
            elif inspect.isclass(value) and not issubclass(value, enum.Enum | BaseException):
                if name not in RECORDS:
                    yield pytest.param(name, lambda value=value: value, id=name)
                yield from public_methods(name, value)


def public_methods(owner, kind):
    for name, method in inspect.getmembers(kind, inspect.isroutine):
        if name[0] != "_" and inspect.signature(method).parameters.keys() - {"self"}:
            title = f"{owner}.{name}"
            yield pytest.param(title, lambda n=name: getattr(INSTANCES[owner](), n), id=title)


def fault_in(call, arguments, name):
    try:
        call(**arguments)
    except rcpsp.InputError:
        return None
    except Exception as error:
        if isinstance(error, TypeError | ValueError) and re.search(rf"\b{name}\b", str(error)):
            return None
        place = [f for f in traceback.extract_tb(error.__traceback__) if "rcpsp" in f.filename][-1]
        return f"{error!r:.100} at {Path(place.filename).name}:{place.lineno}"
    return None


@pytest.mark.parametrize(("title", "get"), list(public_calls()))
def test_a_bad_argument_gives_a_clear_error(title, get, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if title == "plot":
        pytest.importorskip("matplotlib")
    rcpsp.write(PROJECT, "project.csv")
    rcpsp.write_result(RESULT, "result.json")
    Path("plan.xml").write_text(PLAN)
    warnings.simplefilter("ignore", rcpsp.InputWarning)
    call = get()
    named = [p for p in inspect.signature(call).parameters.values() if p.kind != p.VAR_KEYWORD]
    sound = {each.name: SOUND.get(each.name) for each in named if each.default is each.empty}
    sound |= SPECIAL.get(title, {})
    if "plan" in sound:
        sound["plan"] = INSTANCES["Plan"]()
    if title.startswith("Plan.") and "result" in sound:
        sound["result"] = rcpsp.solve(call.__self__.project, **QUICK)
    call(**sound)
    faults = [
        f"{name}=ODD[{number}] ({type(value).__name__}): {fault}"
        for name in dict.fromkeys([*(each.name for each in named), *sound])
        for number, value in enumerate(ODD)
        if (fault := fault_in(call, sound | {name: value}, name))
    ]
    assert not faults, "\n".join(faults)
