"""A Dask cluster: connecting to it, and noticing when it has no workers or no scheduler.

Dask's executor reports neither. A job that is submitted while the client tries to reconnect stays
pending for ever, so the client itself is watched.
"""

import importlib
import logging
import sys
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any

from rcpsp._extras import require
from rcpsp.model import InputError

_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 2.0
"""How long nothing may happen before the scheduler is asked why, and how long it has to answer."""


class ClusterLostError(ConnectionError):
    """The scheduler is gone, and with it every job that has not come back."""


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """The workers of the scheduler at `address`."""
    require("distributed", extra="dask", purpose="Running on a Dask cluster")
    distributed = importlib.import_module("distributed")  # by name, as it is not annotated
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the Dask scheduler's address is empty; give one like tcp://host:8786")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
    for name in ("distributed.client", "distributed.batched", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # they would repeat a loss for each job
    try:
        yield client.get_executor(pure=False)
    finally:
        with suppress(Exception):  # closing while it reconnects fails in several ways
            client.close(timeout=_PATIENCE_SECONDS)


class ClusterWatch:
    """Watches the cluster behind an executor. For one that is not Dask's, it does nothing."""

    def __init__(self, executor: Executor) -> None:
        dask = sys.modules.get("distributed.cfexecutor")
        is_dask = dask is not None and isinstance(executor, dask.ClientExecutor)
        self._client: Any = vars(executor)["_client"] if is_dask else None
        self._stream = getattr(self._client, "scheduler_comm", None)
        address = getattr(getattr(self._client, "scheduler", None), "address", None)
        self._name = f"the Dask scheduler at {address}" if address else "the Dask scheduler"
        self._asked = time.monotonic()
        self._said: str | None = None

    @property
    def is_lost(self) -> bool:
        """A client that has reconnected has a new stream, and has dropped its jobs all the same."""
        if self._client is None:
            return False
        return self._client.status != "running" or self._stream is None or self._stream.closed()

    def raise_if_lost(self) -> None:
        if self.is_lost:
            raise ClusterLostError(f"{self._name} was lost")

    def while_waiting(self) -> None:
        """Raise if the wait cannot end, and warn, once, if it is not for a job that is running."""
        self.raise_if_lost()
        if self._client is None or time.monotonic() < self._asked + _PATIENCE_SECONDS:
            return
        try:
            has_workers = self._client.nthreads(callback_timeout=_PATIENCE_SECONDS)
            awaited = None if has_workers else f"a worker to join {self._name}, which has none"
        except Exception:  # a timeout, or whatever a lost connection causes
            self.raise_if_lost()
            awaited = f"{self._name} to answer"
        if awaited not in (None, self._said):
            warnings.warn(f"waiting for {awaited}", RuntimeWarning, stacklevel=1)
        self._asked, self._said = time.monotonic(), awaited
