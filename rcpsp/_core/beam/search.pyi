from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.beam.parameters import BeamParameters, Scoring
from rcpsp._core.search.threaded import ThreadedSearch

class BeamSearch(ThreadedSearch):
    def __init__(
        self,
        *limits: object,
        parameters: BeamParameters,
        scoring: Scoring,
        price: Sequence[float],
        incumbent: int,
        beams: int,
        workers: int,
        paced_by_time: bool,
    ) -> None: ...
    def lists(self) -> NDArray[np.intc]: ...
