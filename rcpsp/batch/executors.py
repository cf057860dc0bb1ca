"""The executors that the command line offers: local processes and a Dask cluster."""

import importlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait

from rcpsp._extras import require
from rcpsp.model import InputError

_CONNECT_SECONDS = 10


@contextmanager
def local_processes(count: int) -> Iterator[Executor]:
    """Processes that leave Ctrl-C to this one, and end at once with it, even if it is killed."""
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, _end_with, (lifeline,))
    try:
        # A process inherits an ignored signal, so it is safe from its first instruction on.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            for _ in range(count):
                pool.submit(int)  # starts one more process
        finally:
            signal.signal(signal.SIGINT, handler)
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        held.close()


def _end_with(lifeline: Connection) -> None:
    def watch() -> None:
        wait([lifeline])
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not pass that on
    threading.Thread(target=watch, daemon=True).start()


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
    with client:
        yield client.get_executor(pure=False)
