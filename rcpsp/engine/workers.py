"""How many CPUs there are to use, and the threads that help one search."""

import math
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path

from rcpsp._core.search.base import Search
from rcpsp._core.search.threaded import current_cpu


def available_cpus() -> int:
    """The CPUs that this process may run on, or its container's quota if that is less."""
    if hasattr(os, "sched_getaffinity"):
        allowed = len(os.sched_getaffinity(0))
    else:
        allowed = os.cpu_count() or 1
    return min(allowed, cpu_quota() or allowed)


@cache
def cpu_quota(root: Path = Path("/")) -> int | None:
    """The least quota of this process's control groups and their ancestors, rounded up.

    A container sees its own group at the top of the mount, whatever path it is listed under.
    """
    quotas = []
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers:  # cgroup v2
            mounts, files = [""], ["cpu.max"]
        elif "cpu" in controllers.split(","):
            mounts, files = [controllers, "cpu"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        group = Path(path.lstrip("/"))
        for mount, ancestor in product(mounts, [group, *group.parents]):
            folder = root / "sys/fs/cgroup" / mount / ancestor
            with suppress(ValueError, ZeroDivisionError):  # absent, or "max"
                quota, period = map(int, " ".join(_text(folder / name) for name in files).split())
                quotas.append(math.ceil(quota / period))
    return min((quota for quota in quotas if quota > 0), default=None)  # v1 has -1 for none


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""


def new_thread(work: Callable[[], object]) -> threading.Thread:
    """One that first leaves this thread's CPU, and is then free to run on any.

    Linux often starts a thread beside its parent while other CPUs sleep, and takes milliseconds to
    move it, which is all the time that a short solve has.
    """
    taken = current_cpu()

    def run() -> None:
        if hasattr(os, "sched_setaffinity") and current_cpu() == taken >= 0:
            with suppress(OSError):  # there is no other, or the system forbids it
                allowed = os.sched_getaffinity(0)
                os.sched_setaffinity(0, allowed - {taken})
                os.sched_setaffinity(0, allowed)
        work()

    return threading.Thread(target=run, name="rcpsp", daemon=True)


class Helpers:
    """Threads that live for one search. There is no pool, so a fork inherits nothing stale."""

    def __init__(self, search: Search) -> None:
        self._search, self._wanted = search, search.workers - 1
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        """Start those that are not running yet. The search can do without any that cannot start."""
        while len(self._threads) < self._wanted:
            thread = new_thread(self._search.help)
            try:
                thread.start()
            except RuntimeError:
                self._wanted = 0
            else:
                self._threads.append(thread)

    def stop(self) -> None:
        self._search.dismiss()
        for thread in self._threads:
            thread.join()
