"""The genetic algorithm's settings, which follow the project's size and the budget.

They were fitted on every 7th J120, 11th RG300 and 13th MMLIB instance, and on the 90 of J60 that
a short run does not solve.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.memetic.parameters import MemeticParameters
from rcpsp._core.memetic.search import MemeticSearch
from rcpsp.engine.allowance import Limits
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.mode_prices import period_value, price_modes, scarce_work, time_weight
from rcpsp.prepare.mode_samples import ModeSamples
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.targets import finish_targets
from rcpsp.prepare.terms import Terms

_PLACINGS_A_THREAD = 250  # in a generation; with fewer, handing work over costs more than it saves
_SMALL = 40  # activities, up to which lists that break the links are worth their slower passes
_LARGE = 1000  # activities, past which a pass must not take time in the square of their number
_SPACING_OF_SEEDS = 0.22  # lists that are good already need less room to explore
_WORK_PRICE = 0.03
_BUDGET_FACTORS = (1, 0.3, 0.7, 1.4)  # of the budgets' worth, in each list of prices


def build_memetic(
    run: Run,
    instance: Instance,
    prepared: Prepared,
    limits: Limits,
    population: int | None,
    seeds: NDArray[np.intc] | None = None,
    samples: ModeSamples | None = None,
) -> MemeticSearch:
    arrays = instance.arrays
    parameters = _choose_parameters(
        arrays, limits.expected_schedules(instance, run.workers), population
    )
    work, price = _price_modes(arrays, prepared.lower_bound)
    prices, targets = price[None], None
    if terms := arrays.terms:
        parameters = _toward_terms(parameters, arrays, terms)
        prices = price_modes(arrays, terms, _BUDGET_FACTORS)
        likely_work = scarce_work(arrays)[arrays.cheapest(prices[0])]
        targets = finish_targets(instance, terms, likely_work, run.seed)
    if seeds is not None:
        parameters = replace(parameters, spacing=_SPACING_OF_SEEDS)
    affordable = prepared.affordable if arrays.multi_mode else None
    if samples:
        affordable = None if affordable is None else samples.modes[-1].astype(np.int64)
        parameters = _from_samples(parameters)
        prices = samples.prices[None] if instance.plain else np.array([samples.prices, price])
    population = parameters.population
    useful = min(population // 4, population * arrays.size // _PLACINGS_A_THREAD)
    return MemeticSearch(
        *limits.arguments(instance, run),
        parameters=parameters,
        work=work,
        prices=prices,
        affordable=None if affordable is None else affordable.tolist(),
        scale=prepared.lower_bound,
        seeds=None if seeds is None else seeds[:population],
        samples=None if samples is None else samples.modes,
        targets=targets,
        workers=max(1, min(run.workers, useful)),
        paced_by_time=limits.paced_by_time(instance),
    )


def _choose_parameters(
    arrays: Arrays, schedules: float, population: int | None
) -> MemeticParameters:
    members = 4 + 0.14 * schedules**0.59 * (120 / max(arrays.size, 10)) ** 0.3
    members *= 0.8 if arrays.multi_mode else 1
    long_wait = 100 * arrays.serial_length // arrays.size
    parameters = MemeticParameters(
        population=population or min(4 * round(members / 4), 1000),
        longest_search=long_wait + 8 if arrays.size > _LARGE else 0,
        any_order=arrays.size <= _SMALL,
        spacing=0.24 if schedules < 20_000 else 0.32,
    )
    if not arrays.multi_mode:
        return parameters
    return replace(
        parameters, spacing=0.22, bulk=0, shortest_window=0.1, moves=0.5, finish_weight=0.3
    )


def _from_samples(parameters: MemeticParameters) -> MemeticParameters:
    """The first members are alike, and the prices can be trusted with more changes of mode."""
    return replace(
        parameters,
        spacing=0.38,
        penalty_weight=0.15,
        feasible_share=0.4,
        repair_rate=0.25,
        switch_rate=0.5,
        cheapest_rate=0.93,
        shorten_rate=0.95,
        cheapest_price_weight=130.0,
        cheapest_excess_weight=19.0,
        late_weight=100.0,
    )


def _toward_terms(parameters: MemeticParameters, arrays: Arrays, terms: Terms) -> MemeticParameters:
    period = period_value(arrays, terms)
    return replace(
        parameters,
        value_weight=1 / period,
        makespan_weight=0.01 / period,
        finish_weight=0.1,
        noise=0.3,
        targeted_rate=0.9 * (1 - terms.makespan / (time_weight(terms) or 1)),
        stretch_rate=0.3 if terms.spending.any() else 0,
        repair_rate=0.9,
        backward_rate=0.7,
    )


def _price_modes(arrays: Arrays, scale: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each mode's work, and what its work and costs are worth in a schedule of length `scale`."""
    shares = arrays.demand / np.maximum(arrays.step_capacity.max(axis=0), 1)
    bulk = shares.sum(axis=1)
    least, most = arrays.least(arrays.cost).sum(axis=0), arrays.most(arrays.cost).sum(axis=0)
    tightness = (most - arrays.budget) / np.maximum(most - least, 1)
    costs = (arrays.cost * (tightness / np.maximum(arrays.budget, 1))).sum(axis=1)
    work = arrays.duration * bulk
    return work / (bulk.mean() or 1), _WORK_PRICE * work + scale * costs
