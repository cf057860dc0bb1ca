"""The constraints that keep a delayed activity in place, and how ours are told from the planner's.

An activity has room for two constraints. A pin takes the first, and the planner's own moves to the
second. A pin is marked by its date, repeated in the second place if that is free, and otherwise in
`update_date`. Editing the pin in P6 ends the match, and makes it the planner's.
"""

from typing import NamedTuple

from rcpsp.io.plans.xer.tables import Row

_LOWER_BOUNDS = ("CS_MSOA", "CS_MEOA")
_OVERRIDING = ("CS_ALAP", "CS_MANDSTART", "CS_MANDFIN")


class Slot(NamedTuple):
    """A constraint's type, and the field that has its date."""

    type: str
    field: str


def has_pin(row: Row) -> bool:
    first, second = row.text("cstr_type"), row.text("cstr_type2")
    mark = row.text("update_date" if second else "cstr_date2")
    return first in _LOWER_BOUNDS and (first == second or mark == row.text("cstr_date") != "")


def own_constraints(row: Row) -> list[Slot]:
    slots = [Slot(row.text(f"cstr_type{n}"), f"cstr_date{n}") for n in ("", "2")]
    return [slot for slot in slots[has_pin(row) :] if slot.type]


def pinned(row: Row, type: str, date: str) -> tuple[dict[str, str], bool]:
    """The cells to change, and whether the pin takes the place of a planner's constraint."""
    own = own_constraints(row)
    kept = sorted(
        (slot for slot in own if slot.type not in _OVERRIDING),
        key=lambda slot: slot.type in _LOWER_BOUNDS,  # the pin implies these, so they go first
    )[:1]
    cells = {"cstr_type": type, "cstr_date": date, "cstr_type2": "", "cstr_date2": date}
    for slot in kept:
        cells |= {"cstr_type2": slot.type, "cstr_date2": row.text(slot.field)}
        if slot.type != type and len(own) == 1:
            cells["update_date"] = date
    return cells, len(kept) < len(own)


def unpinned(row: Row) -> dict[str, str]:
    """The cells to change to take our pin away, if there is one."""
    if not has_pin(row):
        return {}
    own = row.text("cstr_type2")
    date = row.text("cstr_date2") if own else ""
    return {"cstr_type": own, "cstr_date": date, "cstr_type2": "", "cstr_date2": ""}
