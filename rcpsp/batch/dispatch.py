"""Calls spread over an executor, where one failure does not end the rest."""

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from queue import Empty, SimpleQueue
from typing import TypeVar

from rcpsp.batch.cluster import ClusterLostError, ClusterWatch
from rcpsp.batch.processes import WorkerLostError
from rcpsp.model import InputError

Job = TypeVar("Job")
Value = TypeVar("Value")

_MOST_PENDING = 2_000
"""Jobs handed over at a time: enough for a large cluster, and not a whole library in memory."""

_POLL_SECONDS = 0.1
"""The longest single wait. On Windows, Ctrl-C is seen only between waits."""


def outcomes(
    function: Callable[[Job], Value], jobs: Iterable[Job], executor: Executor | None
) -> Generator[tuple[int, Job, Value | Exception], None, None]:
    """Each job, after its position and before its value or its error, as soon as it is done.

    Without an executor, the jobs run here in turn. Closing the generator cancels those not begun.

    Raises:
        ClusterLostError: Once all that came back from a lost cluster has been yielded.
    """
    if executor is None:
        yield from ((index, job, _attempt(function, job)) for index, job in enumerate(jobs))
        return
    pending: dict[Future[Value], tuple[int, Job]] = {}
    done: SimpleQueue[Future[Value]] = SimpleQueue()
    watch = ClusterWatch(executor)

    def collect(most_left: int) -> Iterator[tuple[int, Job, Value | Exception]]:
        while len(pending) > most_left or not done.empty():
            try:
                future = done.get(timeout=_POLL_SECONDS)
            except Empty:
                watch.while_waiting()
                continue
            outcome = _attempt(Future.result, future)
            if not (isinstance(outcome, Exception) and watch.is_lost):
                yield *pending.pop(future), outcome

    try:
        for index, job in enumerate(jobs):
            future = _attempt(lambda each: executor.submit(function, each), job)
            if not isinstance(future, Exception):
                pending[future] = index, job
                future.add_done_callback(done.put)
            if watch.is_lost:
                yield from collect(0)
                watch.raise_if_lost()
            if isinstance(future, Exception):
                yield index, job, future
            yield from collect(_MOST_PENDING - 1)
        yield from collect(0)
    finally:
        for waiting in pending:
            if not watch.is_lost:  # each would wait for the scheduler's answer
                waiting.cancel()


def described(error: Exception) -> str:
    if isinstance(error, CancelledError):  # which has no message
        return "the job was cancelled, or its cluster was lost"
    ours = isinstance(error, InputError | ClusterLostError | WorkerLostError)
    return str(error) if ours else f"{type(error).__name__}: {error}"


def _attempt(function: Callable[[Job], Value], job: Job) -> Value | Exception:
    try:
        return function(job)
    except Exception as error:
        return error
