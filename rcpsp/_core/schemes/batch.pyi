import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp.prepare.arrays import Longs
from rcpsp.prepare.schedules import Solution

class Batch:
    def __init__(self, instance: Instance) -> None: ...
    def decode(
        self, lists: Longs, modes: NDArray[np.intc] | None, justify: bool, makespans: Longs
    ) -> int: ...
    def first_solution(self) -> Solution: ...
    def lists_from_keys(self, keys: NDArray[np.float64], lists: Longs) -> None: ...
