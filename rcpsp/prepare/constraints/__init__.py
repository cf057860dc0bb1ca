"""A project as the variables and constraints of the solver that learns nogoods."""

from rcpsp.prepare.constraints.model import Constraints
from rcpsp.prepare.constraints.variables import LARGEST_BOUND

__all__ = ["LARGEST_BOUND", "Constraints"]
