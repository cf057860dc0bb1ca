"""Files in and out: projects, schedules and benchmark sets."""

from rcpsp.io.faults import InputWarning
from rcpsp.io.projects import parse, read, write

__all__ = ["InputWarning", "parse", "read", "write"]
