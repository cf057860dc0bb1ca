import numpy as np
from numpy.typing import NDArray

NO_PATH: int

def close(distances: NDArray[np.intc]) -> None: ...
def force_orders(
    distances: NDArray[np.intc],
    clashes: NDArray[np.uint8],
    durations: NDArray[np.intc],
    forced: NDArray[np.uint8],
) -> bool: ...
def drop_implied(distances: NDArray[np.intc], arcs: NDArray[np.uint8]) -> None: ...
