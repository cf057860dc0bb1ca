"""A project as the variables and constraints of the solver that learns nogoods."""

from rcpsp.prepare.constraints.model import LONGEST_HORIZON, Constraints

__all__ = ["LONGEST_HORIZON", "Constraints"]
