"""Which sheet holds the tasks, where the resources are listed, and what the columns are called."""

from collections.abc import Sequence
from dataclasses import replace

from rcpsp.io.faults import Faults, listed
from rcpsp.io.table.grid import Row, Sheet
from rcpsp.io.table.headings import Table, Vocabulary
from rcpsp.model.errors import InputError

_USUAL_TITLE_ROWS = 8

TASKS = Vocabulary(
    id="id (?:task|activity|job)(?:id|no|nr|number|code|#) no|nr|number|# code|key uniqueid|uid",
    name="(?:task|activity|job)name name activity|task|job title (?:task|activity)?description",
    duration=r"duration (?:task|activity|original|planned|estimated|est|baseline)duration "
    r"dur(?:ation)?(?:in)?(?:work(?:ing)?)?(?:[dhw]|days|hours|hrs|weeks|minutes|months|periods)? "
    "(?:work(?:ing)?)?days hours weeks",
    predecessors=r"(?:immediate)?(?:predecessors?|preds?)(?:ids?|\d+)? "
    "dependson dependenc(?:y|ies) after precededby prerequisites?",
    successors=r"(?:immediate)?(?:successors?|succs?)(?:ids?|\d+)? followedby",
    resources=r"resources?(?:names?)?\d*",
    demands="(?:resource)?(?:demands?|requirements?) resourceunits",
    work="resourcework",
    wbs="wbs(?:code)? outlinenumber",
    level="outlinelevel wbslevel",
    summary="summary",
    group="group phase",
    mode="mode",
    preemptive="preemptive splittable cansplit split interruptible",
    release="release(?:date|time)? notbefore startnoearlierthan",
    deadline="deadline(?:date)? finishnolaterthan",
    fixed_start="fixedstart(?:date)? muststarton",
)
RESOURCES = Vocabulary(
    name="resourcenames? resources? name id|resourceid",
    capacity="capacity avail[ai]bility|available max(?:imum)?units(?:time)? units|quantity|limit",
    type="(?:resource)?type",
    renewable="renewable",
    leave="leave vacations? windows",
)


def locate(sheets: Sequence[Sheet], notes: list[str]) -> tuple[Table, Table | None]:
    """The task table and the resource table, which may stand above or below it or on a sheet."""
    faults = Faults()
    sheet, header = _task_header(sheets)
    above, below = sheet.rows[:header], sheet.rows[header:]
    end = next((i for i, row in enumerate(below) if _is_resource_header(row)), len(below))
    tasks = Table(sheet, below[:end], TASKS, faults)

    others = [other for other in sheets if other is not sheet and other.rows]
    others.sort(key=lambda other: "resource" not in str(other.name).lower())
    resources = None
    for part in (replace(sheet, rows=below[end:]), replace(sheet, rows=above), *others):
        start = RESOURCES.find(part, "name", "capacity")
        if start is not None and "duration" not in TASKS.roles(part.rows[start].cells):
            resources = Table(part, part.rows[start:], RESOURCES, faults)
            others = [other for other in others if other is not part]
            break
    if len(above) > _USUAL_TITLE_ROWS and not (resources and resources.header in above):
        notes.append(
            f"the {len(above)} rows above the headings in row {below[0].number} are not used"
        )
    if others:
        names = listed([str(other.name) for other in others])
        notes.append(f"the tasks are from sheet {sheet.name!r}; sheets not used: {names}")
    return tasks, resources


def _task_header(sheets: Sequence[Sheet]) -> tuple[Sheet, int]:
    """The first sheet with durations and links, or else the first with durations."""
    found = [(s, header) for s in sheets if (header := TASKS.find(s, "duration")) is not None]
    if not found:
        rows = [row.cells for sheet in sheets for row in sheet.rows[:20]]
        closest = [cell for cell in max(rows, key=TASKS.count, default=()) if cell]
        seen = f"; the likeliest headings are {listed(closest)}" if closest else ""
        raise InputError(f"it has no 'Duration' column{seen}")
    links = {"predecessors", "successors"}
    return max(found, key=lambda each: bool(links & TASKS.roles(each[0].rows[each[1]].cells)))


def _is_resource_header(row: Row) -> bool:
    """Every row of tasks is asked, so a cheap look at its first cell comes first."""
    first = next(filter(None, row.cells), "")
    if not first[:8].lower().startswith(("resource", "name", "id")):
        return False
    if any(cell[:1].isdigit() for cell in row.cells):
        return False
    roles = RESOURCES.roles(row.cells)
    return roles >= {"name", "capacity"} and "duration" not in TASKS.roles(row.cells)
