"""Worker processes that fail one at a time.

When one process of a `ProcessPoolExecutor` or of loky dies, all the pool's jobs fail. Here each
process has its own pipe and its own thread in the parent, so a death touches one job. There is no
wait on many handles either, which on Windows limits a pool to 61 processes.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

Value = TypeVar("Value")

_ATTEMPTS = 2


class WorkerLostError(RuntimeError):
    """A job's process died at every attempt."""


class LocalProcesses(ThreadPoolExecutor):
    """Processes that leave Ctrl-C to this one, and end at once with it, even if it is killed.

    A job whose process dies is tried once more, in a new one. Shutting down ends running jobs too.
    """

    def __init__(self, count: int, start_method: str = "spawn") -> None:
        super().__init__(count, "rcpsp")
        self._context: Any = multiprocessing.get_context(start_method)
        self._workers: dict[int, tuple[BaseProcess, Connection]] = {}  # by thread
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[..., Value], /, *args: Any, **kwargs: Any) -> Future[Value]:
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._lock:
            self._closed = True
            for process, _ in self._workers.values():
                process.kill()
        super().shutdown(cancel_futures=True)
        for thread in list(self._workers):
            self._discard(thread)

    def _call(self, job: Callable[[], Any]) -> Any:
        for _ in range(_ATTEMPTS):
            pipe = self._pipe()
            try:
                pipe.send(job)
                value, error = pipe.recv()
            except (EOFError, OSError):
                status = self._discard(threading.get_ident())
                continue
            if error is not None:
                raise error
            return value
        raise WorkerLostError(f"its process died twice, the second time with status {status}")

    def _pipe(self) -> Connection:
        """The one to the calling thread's process, which is started if there is none."""
        with self._lock:
            if self._closed:
                raise CancelledError
            if (thread := threading.get_ident()) not in self._workers:
                self._workers[thread] = self._start()
            return self._workers[thread][1]

    def _start(self) -> tuple[BaseProcess, Connection]:
        if hasattr(signal, "pthread_sigmask"):
            # A process inherits a blocked signal, so it is safe from its first instruction on.
            resource_tracker.ensure_running()  # which unblocks it
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        ours, theirs = self._context.Pipe()
        with theirs:
            process = self._context.Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
        return process, ours

    def _discard(self, thread: int) -> int | None:
        with self._lock:
            process, pipe = self._workers.pop(thread)
            pipe.close()
            process.kill()
            process.join()
            return process.exitcode


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            job = pipe.recv()
            answer: tuple[object, Exception | None]
            try:
                answer = job(), None
            except Exception as error:
                answer = None, error
            pipe.send(answer)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
