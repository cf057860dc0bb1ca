"""Which of an XER file's projects to level."""

from collections import Counter
from collections.abc import Mapping, Sequence

from rcpsp.io.plans.fields import Notes, distinct, named
from rcpsp.io.plans.xer.tables import Row, Tables
from rcpsp.model.errors import InputError


def choose_projects(
    tables: Tables,
    wanted: Sequence[str] | None,
    tasks: Mapping[str, Row],
    assignments: list[Row],
    notes: Notes,
) -> dict[str, Row]:
    """Their rows by name: those that are wanted, or else the one with most assignments."""
    rows = tables.keyed("PROJECT", "proj_id")
    if not rows:
        raise InputError("it has no project")
    for task in tasks.values():
        if task.text("proj_id") not in rows:
            notes.add("activities whose project is not in the file stay", task.name("task_code"))
    shorts = [row.name("proj_short_name") for row in rows.values()]
    names = dict(zip(rows, distinct(shorts, rows), strict=True))
    if wanted is not None:
        roots = (row for row in tables.rows("PROJWBS") if row.text("proj_node_flag") == "Y")
        ids = {row.name("wbs_name"): row.text("proj_id") for row in roots}
        ids |= {name: id for id, name in names.items()}
        if unknown := [name for name in wanted if ids.get(name) not in rows]:
            raise InputError(f"it has no project {unknown[0]!r}; it has {named([*names.values()])}")
        return {names[ids[name]]: rows[ids[name]] for name in wanted}
    assigned = filter(None, (tasks.get(row.text("task_id")) for row in assignments))
    sizes = [Counter(task.text("proj_id") for task in each) for each in (assigned, tasks.values())]
    id = max(rows, key=lambda id: [size[id] for size in sizes])
    if others := [name for other, name in names.items() if other != id]:
        message = f"project {names[id]!r} is read, as it has most assignments"
        notes.add(f"{message}; --project chooses from the others", *others)
    return {names[id]: rows[id]}
