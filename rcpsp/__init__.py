"""Resource-constrained project scheduling."""

from rcpsp._version import __version__
from rcpsp.model import (
    Activity,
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
    "InputError",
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
]
