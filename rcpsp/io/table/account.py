"""How a table was read, for its owner to check at a glance."""

from collections.abc import Iterator
from fractions import Fraction

from rcpsp.io.faults import listed
from rcpsp.io.numerals import Exact
from rcpsp.io.table.headings import Table
from rcpsp.io.table.layout.sheets import Layout
from rcpsp.model import Project

_NAMES = {"level": "outline level", "resource": "demands", "alias": "also named by"}


def account(
    layout: Layout, project: Project, unit: Exact, hour: Exact, groups: int
) -> list[tuple[str, str]]:
    """Facts by name: the columns of each table, the unit of time, and the counts."""
    facts = [("Columns", _columns(layout.tasks))]
    for kind, tables in layout.others.items():
        for table in tables:
            facts.append((kind.title(), f"{table.place(table.header)}: {_columns(table)}"))
    period = _time(Fraction(1, project.periods_per_day), hour)
    facts.append(("Time", f"a bare number counts {_time(unit, hour)}; a period is {period}"))
    counts = {
        "task": len(project.activities),
        "group": groups,
        "link": sum(len(activity.after) for activity in project.activities),
        "resource": len(project.resources),
    }
    said = (f"{n:,} {what}{'s' * (n != 1)}" for what, n in counts.items() if n or what != "group")
    sheet = layout.tasks.sheet.name
    return [*facts, ("Read", ", ".join(said) + ("" if sheet is None else f" from sheet {sheet!r}"))]


def leftovers(layout: Layout) -> Iterator[str]:
    """Notes on the columns and sheets that were not used."""
    unused = (
        x.heading or str(x) for table in layout.tables for x in table.unused() if not x.choice
    )
    if headings := list(dict.fromkeys(unused)):
        yield f"columns not used: {listed(headings, most=50)}"
    if layout.unused:
        names = listed([str(sheet.name) for sheet in layout.unused])
        yield f"the tasks are from sheet {layout.tasks.sheet.name!r}; sheets not used: {names}"


def _columns(table: Table) -> str:
    by_role: dict[str, list[str]] = {}
    for column in table.columns:
        role = table.taken.get(column) or (column.choice and "ignored")
        if role and (column.choice or not table.is_empty(column)):
            by_role.setdefault(role, []).append(column.heading or str(column))
    return "; ".join(
        f"{_NAMES.get(x, x.replace('_', ' '))} {listed(y)}" for x, y in by_role.items()
    )


def _time(days: Exact, hour: Exact) -> str:
    names = {hour / 60: "1 minute", hour: "1 hour", 1: "1 day"}
    return names.get(days) or (f"{days} day" if days < 1 else f"{days} days")
