"""A prepared project as a CP-SAT model. Importing this needs the `exact` extra."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.schedules import Solution, merge_pieces

Pieces: TypeAlias = list[tuple[int, int]]


@dataclass(frozen=True)
class _Choice:
    """One mode of an activity. `units` start its single periods, if it may be split."""

    mode: int
    chosen: cp_model.IntVar
    units: list[cp_model.IntVar]


class Model:
    """Schedules that end from `low` to `high`, in the arrays' time."""

    def __init__(self, arrays: Arrays, low: int, high: int) -> None:
        self.model = cp_model.CpModel()
        self._arrays, self._high = arrays, high
        self._makespan = self.model.new_int_var(low, high, "")
        self._starts = [self._new_time() for _ in arrays.ids]
        self._finishes = [self._new_time() for _ in arrays.ids]
        self._loads: dict[int, list[tuple[cp_model.IntervalVar, int]]] = defaultdict(list)
        self._choices = [self._add_activity(activity) for activity in range(arrays.size)]
        self._add_links()
        self._add_capacities()
        self._add_budgets()
        self.model.minimize(self._makespan)

    def hint(self, pieces: list[Pieces], modes: Longs) -> None:
        """Start from a schedule: each activity's pieces, and its mode."""
        hint = self.model.add_hint
        hint(self._makespan, max(own[-1][1] for own in pieces))
        for activity, own in enumerate(pieces):
            hint(self._starts[activity], own[0][0])
            hint(self._finishes[activity], own[-1][1])
            for choice in self._choices[activity]:
                hint(choice.chosen, int(choice.mode == modes[activity]))
                periods = (period for piece in own for period in range(*piece))
                for unit in choice.units:
                    hint(unit, next(periods, 0))

    def solution(self, solution: cp_model.CpSolverSolutionCallback) -> Solution:
        value = solution.value
        taken = [next(each for each in own if value(each.chosen)) for own in self._choices]
        pieces = {
            activity: merge_pieces((period, period + 1) for period in map(value, choice.units))
            for activity, choice in enumerate(taken)
            if choice.units
        }
        return (
            np.array([value(start) for start in self._starts], np.int64),
            np.array([value(finish) for finish in self._finishes], np.int64),
            np.array([choice.mode for choice in taken], np.intc),
            pieces,
        )

    def _new_time(self) -> cp_model.IntVar:
        return self.model.new_int_var(0, self._high, "")

    def _add_activity(self, activity: int) -> list[_Choice]:
        arrays, model = self._arrays, self.model
        start, finish = self._starts[activity], self._finishes[activity]
        latest_start, deadline = arrays.latest_start[activity], arrays.deadline[activity]
        model.add(start >= int(arrays.release[activity]))
        model.add(start <= min(int(latest_start), self._high))
        model.add(finish <= min(int(deadline), self._high))
        model.add(finish <= self._makespan)
        modes = range(arrays.first_mode[activity], arrays.first_mode[activity + 1])
        choices = [self._add_mode(activity, mode) for mode in modes]
        model.add_exactly_one(choice.chosen for choice in choices)
        length = sum(int(arrays.duration[choice.mode]) * choice.chosen for choice in choices)
        model.add(
            finish >= start + length if arrays.preemptive[activity] else finish == start + length
        )
        return choices

    def _add_mode(self, activity: int, mode: int) -> _Choice:
        model, duration = self.model, int(self._arrays.duration[mode])
        start, finish = self._starts[activity], self._finishes[activity]
        chosen = model.new_bool_var("")
        if self._arrays.preemptive[activity] and duration > 1:
            units = [self._new_time() for _ in range(duration)]
            model.add(start == units[0]).only_enforce_if(chosen)
            model.add(finish == units[-1] + 1).only_enforce_if(chosen)
            for earlier, later in pairwise(units):
                model.add(later > earlier).only_enforce_if(chosen)
            spans = [model.new_optional_fixed_size_interval_var(u, 1, chosen, "") for u in units]
        else:
            units = []
            model.add(finish == start + duration).only_enforce_if(chosen)
            spans = [model.new_optional_fixed_size_interval_var(start, duration, chosen, "")]
        for resource, demand in enumerate(self._arrays.demand[mode].tolist()):
            if demand:
                self._loads[resource] += ((span, demand) for span in spans)
        return _Choice(mode, chosen, units)

    def _add_links(self) -> None:
        ends = self._starts, self._finishes
        for predecessor, successor, from_finish, to_finish, lag, _ in self._arrays.links.tolist():
            self.model.add(ends[to_finish][successor] >= ends[from_finish][predecessor] + lag)

    def _add_capacities(self) -> None:
        """Where a resource has less than its peak, a fixed load takes up the difference."""
        times = [*self._arrays.step_time.tolist(), self._high]
        for resource, loads in self._loads.items():
            capacities = self._arrays.step_capacity[:, resource].tolist()
            peak = max(capacities)
            for (start, end), capacity in zip(pairwise(times), capacities, strict=True):
                if capacity < peak and start < end:
                    span = self.model.new_fixed_size_interval_var(start, end - start, "")
                    loads.append((span, peak - capacity))
            self.model.add_cumulative([span for span, _ in loads], [use for _, use in loads], peak)

    def _add_budgets(self) -> None:
        chosen = [choice.chosen for own in self._choices for choice in own]
        for costs, budget in zip(self._arrays.cost.T, self._arrays.budget, strict=True):
            self.model.add(cp_model.LinearExpr.weighted_sum(chosen, costs.tolist()) <= int(budget))
