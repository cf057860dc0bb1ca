"""Many solves at once: on any executor, and as a benchmark that can be resumed."""

from rcpsp.batch.many import solve_many

__all__ = ["solve_many"]
