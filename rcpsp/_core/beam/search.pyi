from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.search.threaded import TeamSearch

class BeamSearch(TeamSearch):
    def __init__(
        self,
        *limits: object,
        pace: Mapping[str, float],
        appraisal: Mapping[str, float],
        price: Sequence[float],
        rival: int,
        scouts: int,
        workers: int,
        paced_by_time: bool,
    ) -> None: ...
    def lists(self) -> NDArray[np.intc]: ...
