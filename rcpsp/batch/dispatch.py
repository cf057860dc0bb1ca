"""Calls spread over an executor, where one failure does not end the rest."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Executor, Future
from queue import SimpleQueue
from typing import TypeVar

from rcpsp.model import InputError

Job = TypeVar("Job")
Value = TypeVar("Value")

_MOST_PENDING = 2_000
"""Jobs handed over at a time: enough for a large cluster, and not a whole library in memory."""


def outcomes(
    function: Callable[[Job], Value], jobs: Iterable[Job], executor: Executor | None
) -> Generator[tuple[int, Job, Value | Exception], None, None]:
    """Each job, after its position and before its value or its error, as soon as it is done.

    Without an executor, the jobs run here in turn. Closing the generator cancels those not begun.
    """
    if executor is None:
        yield from ((index, job, _attempt(function, job)) for index, job in enumerate(jobs))
        return
    pending: dict[Future[Value], tuple[int, Job]] = {}
    done: SimpleQueue[Future[Value]] = SimpleQueue()

    def collect() -> tuple[int, Job, Value | Exception]:
        future = done.get()
        return *pending.pop(future), _attempt(Future.result, future)

    try:
        for index, job in enumerate(jobs):
            future = _attempt(lambda each: executor.submit(function, each), job)
            if isinstance(future, Exception):
                yield index, job, future
                continue
            pending[future] = index, job
            future.add_done_callback(done.put)
            while len(pending) >= _MOST_PENDING or not done.empty():
                yield collect()
        while pending:
            yield collect()
    finally:
        for waiting in pending:
            waiting.cancel()


def described(error: Exception) -> str:
    if isinstance(error, CancelledError):  # which has no message
        return "the job was cancelled, or its cluster was lost"
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def _attempt(function: Callable[[Job], Value], job: Job) -> Value | Exception:
    try:
        return function(job)
    except Exception as error:
        return error
