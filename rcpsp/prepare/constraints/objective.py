"""An objective other than the makespan, as weighted excesses of variables over thresholds.

An amount beyond `LARGEST_BOUND` is cut to just above it: no value that is sought has room for it.
"""

import numpy as np
from numpy.typing import NDArray

from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.constraints.knapsacks import Knapsacks
from rcpsp.prepare.constraints.variables import LARGEST_BOUND, MAKESPAN, SPENT, Variables
from rcpsp.prepare.terms import Terms


def list_terms(terms: Terms | None, variables: Variables) -> Longs:
    """A variable, a threshold and a weight for each. Peak loads are left out."""
    if terms is None:
        return np.zeros((0, 3), np.int64)
    due = terms.due.clip(-LARGEST_BOUND - 1, variables.beyond)
    table: NDArray[np.float64] = np.vstack(
        [
            np.array([(MAKESPAN, 0, terms.makespan), (SPENT, 0, terms.spending.any())]),
            np.column_stack([variables.finish, due - variables.offset, terms.tardiness]),
            np.column_stack([variables.finish, -variables.offset, terms.flow]),
        ]
    )
    return np.minimum(table[table[:, 2] > 0], LARGEST_BOUND + 1).astype(np.int64)


def with_spending(knapsacks: Knapsacks, arrays: Arrays, terms: Terms) -> Knapsacks:
    """With a last row, which says that the chosen modes cost at most the variable `SPENT`."""
    row = np.append(np.minimum(terms.spending, LARGEST_BOUND + 1).astype(np.int64), (1, 0))
    return Knapsacks(np.vstack([knapsacks.table, Knapsacks(row[None]).from_lightest(arrays).table]))


def highest_value(terms: Terms, horizon: int) -> float:
    """No schedule that ends by `horizon` has a higher one."""
    by_time = terms.makespan + terms.flow.sum()
    late = terms.tardiness @ np.maximum(horizon - terms.due, 0)
    return float(by_time * horizon + late + terms.spending.sum())
