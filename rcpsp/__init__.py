"""Resource-constrained project scheduling."""

from rcpsp import solvers
from rcpsp._version import __version__
from rcpsp.batch import solve_many
from rcpsp.decoder import Decoder
from rcpsp.io import InputWarning, read, read_schedule, write, write_result
from rcpsp.model import (
    Activity,
    Calendar,
    InputError,
    Interrupted,
    Link,
    Mode,
    Placement,
    Progress,
    Project,
    Resource,
    Result,
    Schedule,
    Status,
    Violation,
    Window,
    check,
)
from rcpsp.report import Explanation, explain, plot, write_report
from rcpsp.solving import solve

__all__ = [
    "Activity",
    "Calendar",
    "Decoder",
    "Explanation",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Link",
    "Mode",
    "Placement",
    "Progress",
    "Project",
    "Resource",
    "Result",
    "Schedule",
    "Status",
    "Violation",
    "Window",
    "__version__",
    "check",
    "explain",
    "plot",
    "read",
    "read_schedule",
    "solve",
    "solve_many",
    "solvers",
    "write",
    "write_report",
    "write_result",
]
