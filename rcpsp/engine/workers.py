"""Threads that help one search."""

import os
import threading

from rcpsp._core.search.base import Search


def available_cpus() -> int:
    """The CPUs that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Helpers:
    """Threads that live for one search. There is no pool, so a fork inherits nothing stale."""

    def __init__(self, search: Search) -> None:
        self._search, self._wanted = search, search.workers - 1
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        """Start those that are not running yet. The search can do without any that cannot start."""
        while len(self._threads) < self._wanted:
            thread = threading.Thread(target=self._search.help, name="rcpsp", daemon=True)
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
