import numpy as np
from numpy.typing import NDArray

def mark_dominated(
    needs: NDArray[np.int64],
    first_mode: NDArray[np.intc],
    kinds: NDArray[np.int64],
    dominated: NDArray[np.uint8],
    effort: int,
) -> None: ...
