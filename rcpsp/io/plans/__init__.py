"""Plans of Primavera P6 and MS Project: read, modelled as a project, and patched with new dates.

A reader (`xer`, `mspdi`) makes the `neutral` form, and `modelling` makes a `Project` of that. On
the way back, `settling` keeps tasks where they were, `changes` finds their dates and pins, and the
reader's own patcher puts those into the bytes that it read.
"""

import importlib
from typing import TYPE_CHECKING, Any

from rcpsp.io.plans.formats import PLAN_FORMATS, PLAN_SUFFIXES, recognises

if TYPE_CHECKING:
    from rcpsp.io.plans.opening import parse_plan, read_plan
    from rcpsp.io.plans.plan import Plan

__all__ = ["PLAN_FORMATS", "PLAN_SUFFIXES", "Plan", "parse_plan", "read_plan", "recognises"]


def __getattr__(name: str) -> Any:
    """The readers are loaded on first use, so that other files do not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.opening"), name)
