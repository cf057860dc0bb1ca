import numpy as np
from numpy.typing import NDArray

from rcpsp._core.search.threaded import ThreadedSearch

MOST_CAPACITY: int
MOST_ACTIVITIES: int
MOST_RESOURCES: int

class PeriodSearch(ThreadedSearch):
    def __init__(
        self,
        *limits: object,
        periods: NDArray[np.uint8],
        patience: float,
        rejoining: bool,
        workers: int,
        paced_by_time: bool,
    ) -> None: ...
