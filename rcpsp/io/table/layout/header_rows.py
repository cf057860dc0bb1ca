"""Finding the row of a task table's headings, which may take up two rows."""

from collections.abc import Sequence
from itertools import zip_longest

from rcpsp.io.table.grid import Row
from rcpsp.io.table.headings import MOST_TITLE_ROWS, Vocabulary
from rcpsp.io.table.layout.roles import ESTIMATES
from rcpsp.io.vocabulary import narrow, senses


def timing(roles: set[str]) -> int:
    """How surely such columns give durations: 2 if they state them, 1 if they imply them."""
    if "duration" in roles or roles.issuperset(ESTIMATES):
        return 2
    return int("work" in roles or ("start" in roles and bool(roles & {"finish", "due"})))


def find_header(rows: Sequence[Row], headings: Vocabulary) -> int:
    """The row with most known headings or, if none is known, the first of the table's width."""
    top = rows[:MOST_TITLE_ROWS]
    widths = [sum(map(bool, row.cells)) for row in top]

    def merit(position: int) -> tuple[bool, int]:
        cells = top[position].cells
        roles = headings.roles(cells)
        digits = sum(map(starts_with_digit, cells))
        if position and digits >= len(roles) and (len(roles) == 1 or timing(roles) < 2):
            return False, 0  # a task that is called Start, or Work
        if len(roles) == 1 and 2 * widths[position] < max(widths) and timing(roles) < 2:
            return False, 0  # a title
        return timing(roles) > 0, len(roles)

    best = max(range(len(top)), key=merit)
    wide = (i for i, row in enumerate(top) if _is_plain_header(row, widths[i], max(widths)))
    first = next(wide, best)
    is_weak = merit(best)[1] == 0 or (merit(best) == (False, 1) and widths[first] > widths[best])
    return first if is_weak else best


def with_one_header(above: Row | None, rows: Sequence[Row], headings: Vocabulary) -> list[Row]:
    """A table's rows, with headings that go on in the next row, or begin `above`, made one row."""
    header = rows[0]
    if len(rows) > 1 and _goes_on(header, rows[1], headings):
        cells = _joined(header.cells, rows[1].cells, headings)
        return [Row(rows[1].number, cells), *rows[2:]]
    if above and above.number + 1 == header.number:
        pairs = zip_longest(above.cells[: len(header.cells)], header.cells, fillvalue="")
        cells = [lower or (upper if headings.match(upper) else "") for upper, lower in pairs]
        header = Row(header.number, cells)
    return [header, *rows[1:]]


def starts_with_digit(cell: str) -> bool:
    return narrow(cell[:1]).isdigit()


def _is_plain_header(row: Row, width: int, widest: int) -> bool:
    return 3 * width >= 2 * widest and 2 * sum(map(starts_with_digit, row.cells)) < width


def _pairs(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, str]]:
    return [(a, "" if b == "-" else b) for a, b in zip_longest(upper, lower, fillvalue="")]


def _goes_on(upper: Row, lower: Row, headings: Vocabulary) -> bool:
    pairs = _pairs(upper.cells, lower.cells)
    known = [(a, b, match[0]) for a, b in pairs if (match := headings.match(a))]
    if lower.number != upper.number + 1 or any(starts_with_digit(b) for _, b, _ in known):
        return False
    if (
        sum(
            bool(b) and headings.match(b) is not None and _agree(r, b, headings)
            for _, b, r in known
        )
        > 1
    ):
        return True  # the same again: merged cells, or Primavera's field names and then its labels
    labels = [(a, b) for a, b, role in known if role in ("id", "name")] or pairs[:1]
    if not all(b in ("", a) or (b[1:] and headings.match(f"{a} {b}")) for a, b in labels):
        return False
    return all(
        b in ("", a)
        or b.startswith(("(", "[", "$", "\u20ac", "\u00a3", "%"))
        or role in ("resources", "demands")  # over a column for each
        or (role == "duration" and (len(b) < 3 or senses("unit", b)))
        or headings.match(b)
        or (b[1:] and headings.match(f"{a} {b}"))
        for a, b, role in known
    )


def _agree(role: str, heading: str, headings: Vocabulary) -> bool:
    """Whether a heading has the role. Primavera calls a link's successor `task_id`."""
    return headings.roles([heading]) & {role, "successors" if role == "id" else role} != set()


def _joined(upper: Sequence[str], lower: Sequence[str], headings: Vocabulary) -> list[str]:
    pairs = _pairs(upper, lower)
    cells = []
    for (top, bottom), (next_top, next_bottom) in zip(pairs, [*pairs[1:], ("", "")], strict=True):
        both = f"{top} {bottom}"
        spans_more = not next_top and bool(next_bottom)
        if not top or not bottom or top == bottom:
            cells.append(top or bottom)
        elif headings.match(both) and "_" not in top:
            cells.append(both)
        elif headings.match(bottom) or spans_more:
            cells.append(bottom)
        else:
            cells.append(top)
    return cells
