"""Files in and out: projects, schedules and benchmark sets."""

from rcpsp.io.dates import parse_date
from rcpsp.io.faults import InputWarning
from rcpsp.io.projects import parse, read, write
from rcpsp.io.results import RESULT_SUFFIXES, read_schedule, write_result

__all__ = [
    "RESULT_SUFFIXES",
    "InputWarning",
    "parse",
    "parse_date",
    "read",
    "read_schedule",
    "write",
    "write_result",
]
