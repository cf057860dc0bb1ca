"""Small results whose answers can be worked out on paper."""

from dataclasses import replace

import rcpsp
from rcpsp import (
    Activity,
    Link,
    Objective,
    Progress,
    Project,
    Resource,
    Result,
    Schedule,
    Status,
    Timetable,
    Window,
)

AWKWARD_NAMES = ["=1+1", "<b>x</b>", "$a_b$", "[red]x[/]", '</script>"&amp;', ":smile:", "$\\frac$"]


def result_of(project, modes=None, **pieces):
    """A checked result. Each activity gets `(start, finish)`, or a list of such pieces."""
    pieces = {id: [each] if isinstance(each, tuple) else each for id, each in pieces.items()}
    schedule = Schedule(
        pieces.keys(),
        [each[0][0] for each in pieces.values()],
        [each[-1][1] for each in pieces.values()],
        modes,
        pieces,
    )
    assert rcpsp.check(project, schedule) == []
    end = schedule.makespan
    return Result(
        project=project,
        status=Status.FEASIBLE,
        schedule=schedule,
        lower_bound=max(end - 1, 0),
        schedules=40,
        runtime=0.5,
        solver="memetic",
        seed=0,
        history=(Progress(end + 2, 0, 1, 0.001), Progress(end, 0, 30, 0.3)),
    )


def shed():
    """Groups, a task split by a holiday, a milestone and a budget."""
    project = Project(
        [Resource("crew", 2, windows=[Window(4, 5, 0)]), Resource("cash", 50, renewable=False)],
        [
            Activity("dig", 2, {"crew": 2, "cash": 10}, name="Dig", group=["Ground"]),
            Activity("walls", 4, {"crew": 2}, after=["dig"], preemptive=True, group=["Shell"]),
            Activity("order", 1, {"cash": 30}, name="Order the door", group=["Ground"]),
            Activity("door", 1, {"crew": 1}, after=["dig", "order"], group=["Shell", "Trim"]),
            Activity("done", 0, after=["walls", "door"]),
        ],
    )
    return result_of(
        project, dig=(0, 2), walls=[(2, 4), (5, 7)], order=(0, 1), door=(7, 8), done=(8, 8)
    )


def awkward():
    """Names that a spreadsheet, a browser, a terminal or a plot could take for markup."""
    project = Project(
        [Resource(name, 1) for name in AWKWARD_NAMES],
        [Activity(name, 1, {name: 1}, group=[name]) for name in AWKWARD_NAMES],
    )
    return result_of(project, **dict.fromkeys(AWKWARD_NAMES, (0, 1)))


def fortnight():
    """Weekdays beside a task that works every day, a maximum lag, and a due date that is missed."""
    weekdays = {"timetable": "weekdays"}
    project = Project(
        [Resource("crew", 1, **weekdays), Resource("pump", 1)],
        [
            Activity("form", 3, {"crew": 1}),
            Activity("pour", 4, {"crew": 1}, after=[Link("form", max_lag=1)], due=8, weight=2),
            Activity("drain", 2, {"pump": 1}, release=5, deadline=9),
            Activity("rinse", 2, {"pump": 1}, **weekdays),
            Activity("cure", 5, after=["pour"]),
        ],
        timetables=[Timetable("weekdays", [(0, 5)], repeat=7)],
    )
    return result_of(project, form=(0, 3), pour=(3, 9), drain=(5, 7), rinse=(4, 8), cure=(9, 14))


def portfolio():
    """Two projects on one crew, solved for tardiness."""
    project = Project(
        [Resource("crew", 3)],
        [
            Activity("a1", 2, {"crew": 2}, group=["Alder"]),
            Activity("a2", 1, after=["a1"], group=["Alder"], due=4),
            Activity("b1", 4, {"crew": 2}, group=["Birch"], due=3, weight=2),
        ],
    )
    return replace(
        result_of(project, a1=(0, 2), a2=(2, 3), b1=(2, 6)),
        objective=Objective(tardiness=10, use={"crew": 1}),
        value_bound=22,
        history=(Progress(6, 5, 1, 0.1, value=92), Progress(6, 5, 9, 0.2, value=62)),
    )


def overloaded_plan():
    """MS Project XML in which one joiner has two tasks at once."""

    def element(tag, *children, **fields):
        inside = (*(f"<{name}>{value}</{name}>" for name, value in fields.items()), *children)
        return f"<{tag}>{''.join(inside)}</{tag}>"

    def task(number, name, hours, start, finish, *links):
        dates = {"Start": f"2027-03-{start}:00:00", "Finish": f"2027-03-{finish}:00:00"}
        length = {"Duration": f"PT{hours}H0M0S", "DurationFormat": 7}
        ids = {"UID": number, "ID": number, "Name": name, "OutlineLevel": 1}
        return element("Task", *links, **ids, **dates, **length)

    shifts = [("08:00:00", "12:00:00"), ("13:00:00", "17:00:00")]
    hours = element(
        "WorkingTimes", *(element("WorkingTime", FromTime=a, ToTime=b) for a, b in shifts)
    )
    week = [element("WeekDay", hours, DayType=day, DayWorking=1) for day in range(2, 7)]
    week += [element("WeekDay", DayType=day, DayWorking=0) for day in (1, 7)]
    calendar = element("Calendar", element("WeekDays", *week), UID=1, Name="Week", IsBaseCalendar=1)
    tasks = [
        task(1, "Frame", 32, "01T08", "04T17"),
        task(2, "Door", 24, "01T08", "03T17"),
        task(3, "Roof", 12, "05T08", "08T12", element("PredecessorLink", PredecessorUID=1, Type=1)),
    ]
    jobs = [element("Assignment", UID=n, TaskUID=n, ResourceUID=1, Units=1) for n in (1, 2)]
    text = element(
        "Project",
        element("Calendars", calendar),
        element("Tasks", *tasks),
        element("Resources", element("Resource", UID=1, ID=1, Name="Joiner", Type=1, MaxUnits=1)),
        element("Assignments", *jobs),
        Name="Shed",
        StartDate="2027-03-01T08:00:00",
        CalendarUID=1,
    )
    return text.replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">')
