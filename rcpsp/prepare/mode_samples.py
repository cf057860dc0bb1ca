"""Promising modes, and prices for all modes, from a relaxation that knows no times."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.modes.parameters import SamplingParameters
from rcpsp._core.modes.sampler import ModeSampler


@dataclass(frozen=True)
class ModeSamples:
    """
    Attributes:
        modes: (samples, size)
        prices: By mode, in periods of makespan.
        resource_weights: With `path_weight`, the shares in which these decide the makespan.
        sweeps: What it took.
    """

    modes: NDArray[np.intc]
    prices: NDArray[np.float64]
    resource_weights: NDArray[np.float64]
    path_weight: float
    sweeps: int


def sample_modes(instance: Instance, first_sweeps: int, count: int, seed: int) -> ModeSamples:
    sampler = ModeSampler(instance, SamplingParameters(), seed)
    sampler.anneal(first_sweeps)
    modes, weights = sampler.sample(count), sampler.weights()
    return ModeSamples(modes, sampler.prices(), weights[:-1], float(weights[-1]), sampler.sweeps)
