from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.lags.parameters import Parameters
from rcpsp._core.search.threaded import ThreadedSearch

class Annealing(ThreadedSearch):
    def __init__(
        self,
        *limits: object,
        directions: Sequence[object],
        order: NDArray[np.intc],
        starts: NDArray[np.int64],
        parameters: Parameters,
        workers: int,
        paced_by_time: bool,
    ) -> None: ...
