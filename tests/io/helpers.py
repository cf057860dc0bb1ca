"""What the tests of readers and writers share."""

import csv
import io

import openpyxl
import pytest

import rcpsp
from rcpsp.io import parse
from tests.shared import ROOT

HOUSE = ROOT / "examples" / "house.csv"
FIXTURES = ROOT / "tests" / "fixtures"
MARCH = rcpsp.Calendar("2027-03-01")  # a Monday


def table(text, **options):
    return parse(text.encode(), "plan.csv", **options)


def refusal(data, name="plan.csv", **options):
    """The message with which a file is refused."""
    with pytest.raises(rcpsp.InputError) as caught:
        parse(data.encode() if isinstance(data, str) else data, name, **options)
    return str(caught.value)


def house_rows():
    return list(csv.reader(io.StringIO(HOUSE.read_text(encoding="utf-8"))))


def delimited(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return stream.getvalue()


def workbook(edit=None, **sheets):
    """The bytes of a workbook. `edit` may change its first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book.worksheets[0])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def result_of(project, schedule):
    return rcpsp.Result(
        project=project,
        status=rcpsp.Status.FEASIBLE if schedule else rcpsp.Status.UNKNOWN,
        schedule=schedule,
        lower_bound=0,
        schedules=1,
        runtime=0.5,
        solver="memetic",
        seed=0,
    )
