"""The search over capacities, for objectives that count the peak load of a renewable resource.

A pass starts everything as soon as it fits, so the way to a low peak is a low capacity. A trial
limits each such resource to a level, and minimises the rest of the objective. That is often just
the makespan, for which the fastest searches apply. Less capacity never makes the rest smaller, so a
trial's bound holds for all lower levels, and its best value is a fair guess at a bound for them.

The levels seen so far cut the space of peaks into cells. A cell is open if its lowest peaks, with
the rest at that guess, would beat the best schedule. The first round bisects the open cells. Later
ones, with more effort, keep only the proofs and start from the cells next to the best schedule.

A vector of levels is (resources,), in the arrays' units of demand. Values are in `Terms.step`.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.launch import Searcher
from rcpsp.engine.run import Run
from rcpsp.engine.trial import fits_trial, run_trial, shortest_trial
from rcpsp.model import Progress, Schedule
from rcpsp.model.objective import uses_of
from rcpsp.model.values import as_amounts, exact
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.restriction import with_limits, without_end_date
from rcpsp.prepare.value_bounds import follows_makespan

_FIRST_SHARE = 0.01  # of the limits, for each trial of the first round with one resource
_GROWTH = 3
_MOST_CELLS = 4096  # with more, only a sample near the best schedule is looked at
_SAMPLE = 512


class CapacitySearch:
    """`arrays` are those of the run's project, and not rounded. `search` makes the trials."""

    def __init__(self, run: Run, arrays: Arrays, search: Searcher) -> None:
        assert arrays.terms is not None
        terms, columns = arrays.terms, arrays.terms.peak.nonzero()[0]
        self._run, self._search, self._step = run, search, terms.step
        self._provable = not arrays.sampled
        self._weights = terms.peak[columns]
        ids, use = [arrays.resource_ids[column] for column in columns], run.objective.use
        self._units = {
            id: terms.step * int(weight) / exact(use[id])
            for id, weight in zip(ids, self._weights, strict=True)
        }
        budgets = as_amounts({id: use[id] for id in use if id not in ids}, "use")
        self._rest = replace(run.objective, use=budgets)
        self._lowest = arrays.least(arrays.demand).max(axis=0)[columns]
        usable = np.minimum(arrays.step_capacity.max(axis=0), arrays.most(arrays.demand).sum(0))
        self._highest = usable[columns]
        self._project, self._end = run.project, None
        if follows_makespan(replace(arrays, terms=replace(terms, peak=0 * terms.peak))):
            self._project, self._end = without_end_date(run.project)
        self._rng = np.random.Generator(np.random.PCG64(run.seed))

        floor = float(run.unavoidable / terms.step) - (self._weights * self._lowest).sum()
        self._levels: Longs = self._highest[None]  # of each trial, after one that stands for none
        self._bounds, self._guesses = [floor], [floor]
        self._marks = [{int(level)} for level in self._highest]

    def spend(self, allowance: Allowance) -> None:
        run, count = self._run, len(self._weights)
        whole, share = allowance.left(), _FIRST_SHARE / count
        patience, first = math.inf, True
        while not run.is_optimal and fits_trial(run, left := allowance.left()):
            level = self._next_level(bisect=first)
            if level is None or patience <= 0:
                if share >= 1 and level is None and self._guesses == self._bounds:
                    return
                share, first = min(_GROWTH * share, 1), False
                self._guesses, patience = list(self._bounds), count**2 + 2
                continue
            before = run.best_value
            schedules = whole.max_schedules and math.ceil(share * whole.max_schedules)
            seconds = min(left.seconds, share * whole.seconds + shortest_trial(run))
            limits = Limits(left.max_schedules, seconds)
            self._try(level, limits.at_most(schedules) if schedules else limits)
            patience -= run.best_value == before

    def _try(self, level: Longs, limits: Limits) -> None:
        last, units = math.inf if self._end is None else self._end, self._units.items()

        def decided(progress: Progress) -> bool:
            is_least = progress.makespan <= last and progress.value <= progress.value_bound
            return is_least or progress.lower_bound > last

        caps = {id: (int(at) * unit, unit) for (id, unit), at in zip(units, level, strict=True)}
        project = with_limits(self._project, caps)
        trial = run_trial(self._run, project, self._rest, limits, self._search, decided)
        refuted = trial.impossible or trial.lower_bound > last
        bound = math.inf if refuted else float(trial.value_bound / self._step)
        guess, peaks = math.inf, level
        if trial.best is not None and trial.best.makespan <= last:
            guess = float(trial.best_value / self._step)
            peaks = np.minimum(self._peaks(trial.best), level)
        self._levels = np.vstack([self._levels, level])
        self._bounds.append(bound)
        self._guesses.append(guess)
        for marks, limit, peak in zip(self._marks, level.tolist(), peaks.tolist(), strict=True):
            marks |= {limit, peak - 1}

    def _peaks(self, schedule: Schedule) -> Longs:
        uses = uses_of(self._run.objective, self._run.project, schedule)
        return np.array([math.ceil(uses[id] / unit) for id, unit in self._units.items()], np.int64)

    def _next_level(self, *, bisect: bool) -> Longs | None:
        """The top of an open cell. On the way, this raises the run's bound."""
        run = self._run
        centre = self._highest if run.best is None else self._peaks(run.best)
        lows, tops, complete = self._cells(centre.clip(self._lowest, self._highest))
        covered = (tops[:, None] <= self._levels).all(axis=2)
        price = (lows * self._weights).sum(axis=1)

        def least(rests: list[float]) -> NDArray[np.float64]:
            return np.asarray(price + np.where(covered, rests, 0).max(axis=1))

        if complete and self._provable:
            if (bound := least(self._bounds).min()) == math.inf:
                run.refute()
                return None
            run.raise_value_bound(bound)
        best = math.inf if run.best is None else float(run.best_value / self._step)
        is_open = least(self._guesses) < best
        if not is_open.any():
            return None
        tops, price = tops[is_open], price[is_open]
        spans = np.maximum(self._highest - self._lowest, 1)
        distance = np.square((tops - centre) / spans).sum(axis=1)
        if bisect and run.best is not None:
            distance[price > np.sort(price)[len(price) // 2]] = math.inf
        return np.asarray(tops[distance.argmin()])

    def _cells(self, centre: Longs) -> tuple[Longs, Longs, bool]:
        """Their lowest and highest levels, (cells, resources), and whether they cover all."""
        axes = []
        ranges = zip(self._lowest.tolist(), centre.tolist(), self._highest.tolist(), strict=True)
        for marks, (low, middle, high) in zip(self._marks, ranges, strict=True):
            steps = [1, *((high - low) >> halvings for halvings in range(1, 5))]
            near = {middle, *(middle + sign * step for step in steps for sign in (-1, 1))}
            tops = sorted(level for level in marks | near if low <= level <= high)
            axes.append(np.array([low - 1, *tops], np.int64))
        shape = [len(axis) - 1 for axis in axes]
        if complete := math.prod(shape) <= _MOST_CELLS:
            places = np.indices(shape).reshape(len(shape), -1).T
        else:
            at = [axis[1:].searchsorted(level) for axis, level in zip(axes, centre, strict=True)]
            size = _SAMPLE, len(shape)
            moved = self._rng.random(size) < self._rng.random((_SAMPLE, 1)) ** 2 + 1 / len(shape)
            places = (at + moved * self._rng.integers(-3, 3, size)).clip(0, np.array(shape) - 1)
        ends = [[axis[places[:, k] + side] for k, axis in enumerate(axes)] for side in (0, 1)]
        return np.array(ends[0]).T + 1, np.array(ends[1]).T, complete
