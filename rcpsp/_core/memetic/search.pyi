from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.search.threaded import TeamSearch

class MemeticSearch(TeamSearch):
    def __init__(
        self,
        *limits: object,
        recipe: Mapping[str, float],
        work: Sequence[float],
        price: Sequence[float],
        thrifty: Sequence[int] | None,
        scale: int,
        seeds: NDArray[np.intc] | None,
        workers: int,
        paced_by_time: bool,
    ) -> None: ...
