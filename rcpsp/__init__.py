"""Resource-constrained project scheduling."""

from rcpsp._version import __version__
from rcpsp.io import InputWarning, read, write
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

__all__ = [
    "Activity",
    "Calendar",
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
    "read",
    "write",
]
