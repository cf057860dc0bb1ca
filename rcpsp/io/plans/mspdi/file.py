"""An MS Project document that has been read, and the patching of its dates."""

from collections.abc import Iterator, Sequence

from rcpsp.io.plans.calendars import HOUR, MINUTE, Span, as_datetime
from rcpsp.io.plans.fields import Notes
from rcpsp.io.plans.mspdi import pins
from rcpsp.io.plans.mspdi.document import Document, Edits, Element
from rcpsp.io.plans.mspdi.reader import TICK, read_network
from rcpsp.io.plans.mspdi.resources import ACTUAL_WORK, REMAINING_WORK, timephased, work_of
from rcpsp.io.plans.neutral import Assignment
from rcpsp.io.plans.patching import REPLACED, Change, Redating

# MS Project wants fields in the order of its schema. These are the ones around those that we add.
_TASK_ORDER = """
    Start Finish Duration DurationFormat Work Stop Resume ResumeValid EffortDriven Recurring
    OverAllocated Estimated Milestone Summary Critical PercentComplete ActualStart RemainingDuration
    ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingCanSplit
    LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink HyperlinkAddress
    HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP
    PhysicalPercentComplete EarnedValueMethod PredecessorLink ActualWorkProtected
    ActualOvertimeWorkProtected ExtendedAttribute Baseline OutlineCode IsPublished StatusManager
    CommitmentStart CommitmentFinish CommitmentType TimephasedData
""".split()  # noqa: SIM905
_AFTER_CONTOUR = "BCWS", "BCWP", "BookingType", "CreationDate", "Baseline", "TimephasedData"
_KEPT_CONSTRAINTS = "5", "6", "7"
_CONTOURED, _ELAPSED_DAYS, _BY_DAY = "8", "8", "2"


class MspdiFile:
    suffix = ".xml"

    def __init__(self, data: bytes, projects: Sequence[str] | None, notes: Notes) -> None:
        self._document = Document(data)
        self.network = read_network(self._document.root, projects, notes)

    def patched(self, changes: list[Change], finishes: dict[str, int], notes: Notes) -> bytes:
        edits = self._document.edited()
        for finish in finishes.values():
            edits.update(self._document.root, "FinishDate", _text(finish))
        for change in changes:
            element = change.task.source
            fields = _dates(change) if change.moved else {}
            if change.task.is_work:
                fields |= _pin(change, notes)
            for field, value in fields.items():
                later = _TASK_ORDER[_TASK_ORDER.index(field) :] if field in _TASK_ORDER else ()
                edits.put(element, field, value, later)
            for assignment, span in change.assignments():
                _move(edits, assignment, span, change)
        return edits.applied()


def _text(time: int) -> str:
    return as_datetime(time).isoformat()


def _dates(change: Change) -> dict[str, str | None]:
    task, (start, finish) = change.task, map(_text, change.dates.new)
    fields = dict.fromkeys(("Finish", "EarlyFinish", "ManualFinish"), finish)
    if not task.started:
        fields |= dict.fromkeys(("Start", "EarlyStart", "ManualStart"), start)
    elif task.is_work:
        fields["Resume"] = start
    needed = "Start", "Finish", "Resume"
    return {f: value for f, value in fields.items() if f in needed or f in task.source.fields}


def _pin(change: Change, notes: Notes) -> dict[str, str | None]:
    """The fields that pin a task, or that take an earlier pin away. None removes a field."""
    element, start = change.task.source, change.dates.new[0]
    field, type = pins.pin_field(element), element.text("ConstraintType")
    own = pins.own_time(element, field)
    marks: dict[str, str | None] = {
        "PreLeveledStart": _text(own) if own else None,
        "PreLeveledFinish": _text(start),
    }
    fields: dict[str, str | None] = (
        {"LevelingDelay": "0"} if element.number("LevelingDelay") else {}
    )
    if field != "ConstraintDate":
        return marks | {"PreLeveledStart": _text(change.task.held)} if change.moved else {}
    if change.driven is None:
        if pins.has_pin(element):
            fields |= {"ConstraintType": type if own else pins.AS_SOON}
            fields |= dict.fromkeys(marks) | {field: marks["PreLeveledStart"]}
        return fields
    delay = (start - change.driven) // TICK
    if not change.moved and abs(element.number("LevelingDelay") - delay) * TICK < MINUTE:
        return {}
    if type in _KEPT_CONSTRAINTS:  # a task has room for only one, so MS Project's own way it is
        return {"LevelingDelay": str(delay), "LevelingDelayFormat": _ELAPSED_DAYS}
    if type != pins.START_NO_EARLIER:
        marks["PreLeveledStart"] = None
        if type not in ("", pins.AS_SOON):
            notes.add(REPLACED, change.task.label)
    return fields | {"ConstraintType": pins.START_NO_EARLIER, field: _text(start)} | marks


def _move(edits: Edits, assignment: Assignment, span: Span, change: Change) -> None:
    element: Element = assignment.source
    dates, (start, finish) = change.dates, map(_text, span)
    for field in ("Resume",) if assignment.done else ("Start", "Stop", "Resume"):
        edits.update(element, field, start)
    edits.update(element, "Finish", finish)
    entries = timephased(element, REMAINING_WORK)
    for entry, _ in entries:
        edits.remove(entry)
    splits = change.task.is_work and bool(dates.pauses or change.task.started)
    if not (entries or splits) or assignment.span is None:
        return

    def add(type: str, span: Span, value: str) -> None:
        fields = {"Type": type, "UID": element.text("UID"), "Start": _text(span[0])}
        fields |= {"Finish": _text(span[1]), "Unit": _BY_DAY, "Value": value}
        content = "".join(edits.markup(*field) for field in fields.items())
        edits.add(element, edits.markup("TimephasedData", content))

    def flat(span: Span) -> int:
        return max(round(dates.calendar.between(*span) * assignment.units), TICK)

    if splits:
        edits.put(element, "WorkContour", _CONTOURED, _AFTER_CONTOUR)
        if not timephased(element, ACTUAL_WORK):
            for done in assignment.done:
                add(ACTUAL_WORK, done, _duration(element.duration("ActualWork") or flat(done)))
    work = [(old, amount) for entry, old in entries if (amount := work_of(entry))]
    if dates.whole or not entries:
        total = sum(amount for _, amount in work) or element.duration("RemainingWork")
        work = [(assignment.span, total or flat(assignment.span))]
    at = assignment.done[-1][1] if assignment.done else span[0]
    for old, amount in sorted(work):
        for piece, share in _pieces(dates, dates(old), amount):
            if at < piece[0] and dates.calendar.before(at) in dates.pauses:
                # Readers drop a gap that has no working time, so it laps into the next entry.
                add(REMAINING_WORK, (at, piece[0] + TICK), _duration(0))
            elif dates.calendar.between(at, piece[0]) > 0:
                add(REMAINING_WORK, (at, piece[0]), _duration(0))
            add(REMAINING_WORK, piece, _duration(share))
            at = piece[1]
    for entry, old in entries:
        if work_of(entry) is None:
            add(REMAINING_WORK, dates(old), str(entry.number("Value")))


def _pieces(dates: Redating, span: Span, work: int) -> Iterator[tuple[Span, int]]:
    """A span cut at the task's pauses, with its work shared out."""
    calendar = dates.calendar
    first, last = map(calendar.before, span)
    edges = [first, *sorted(cut for cut in dates.pauses if first < cut < last), last]
    if len(edges) == 2:
        yield span, work
        return
    shares = [work * (edge - first) // (last - first) for edge in edges]
    for at in range(len(edges) - 1):
        piece = calendar.start_after(edges[at]), calendar.finish_of(edges[at + 1])
        yield piece, shares[at + 1] - shares[at]


def _duration(seconds: int) -> str:
    return f"PT{seconds // HOUR}H{seconds % HOUR // MINUTE}M{seconds % MINUTE}S"
