"""The beam search on a project that is too large for it: one block after the other."""

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp.engine.allowance import Limits
from rcpsp.engine.beam import build_beam
from rcpsp.engine.driver import drive
from rcpsp.engine.run import Run
from rcpsp.prepare.blocks import cut_into_blocks

_BLOCK = 500  # activities; the loops for sets of up to 512 are the fastest


def pack_blocks(run: Run, instance: Instance, limits: Limits, stretch: float) -> NDArray[np.intc]:
    """One list for the whole. A block is expected to take `stretch` times its lower bound.

    A schedule of each block counts as one of the project.
    """
    count = -(-instance.arrays.size // _BLOCK)
    ends_at, before, spent, lists = run.elapsed + limits.seconds, run.schedules, 0, []
    for done, (positions, block) in enumerate(cut_into_blocks(instance, count)):
        aside, seconds = run.aside(), (ends_at - run.elapsed) / (count - done)
        if block.lower_bound and seconds > 0:
            own, incumbent = Limits(limits.max_schedules, seconds), int(stretch * block.lower_bound)
            drive(aside, build_beam(run, block.instance, own, incumbent, must_improve=False), block)
        lists.append(
            positions[aside.best.starts.argsort(kind="stable")] if aside.best else positions
        )
        spent += aside.schedules
        run.schedules = before - spent // -count
        run.display(run.schedules)
    return np.concatenate(lists).astype(np.intc)
