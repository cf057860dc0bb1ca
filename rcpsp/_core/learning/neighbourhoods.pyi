import numpy as np
from numpy.typing import NDArray

from rcpsp._core.learning.search import LearningSearch

class NeighbourhoodSearch(LearningSearch):
    def __init__(self, constraints: object, parameters: object, seed: int) -> None: ...
    def start_from(self, values: NDArray[np.intc], value: int) -> None: ...
