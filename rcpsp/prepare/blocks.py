"""A large project as a row of smaller ones."""

from collections.abc import Iterator

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp._core.schemes.batch import Batch
from rcpsp.prepare.arrays import PREDECESSOR, SUCCESSOR, Longs
from rcpsp.prepare.bounds import simple_bound
from rcpsp.prepare.prepared import Prepared


def cut_into_blocks(instance: Instance, count: int) -> Iterator[tuple[Longs, Prepared]]:
    """Each block's activities, in an order that respects the links, and the project that they make.

    The project must be plain, with one mode an activity. No link leads to an earlier block.
    """
    arrays = instance.arrays
    order = np.empty((1, arrays.size), np.int64)
    Batch(instance).lists_from_keys(np.array([instance.tails()], np.float64), order)
    links = arrays.links.copy()
    links[:, [PREDECESSOR, SUCCESSOR]] = order[0].argsort()[links[:, [PREDECESSOR, SUCCESSOR]]]
    links = links[links[:, SUCCESSOR].argsort(kind="stable")]
    first = 0
    for own in np.array_split(order[0], count):
        inner = links[slice(*links[:, SUCCESSOR].searchsorted((first, first + len(own))))]
        inner = inner[inner[:, PREDECESSOR] >= first]
        inner[:, [PREDECESSOR, SUCCESSOR]] -= first
        first += len(own)
        block = Instance(arrays.of_modes(own, inner, arrays.max_links))
        yield own, Prepared(block, simple_bound(block), None)
