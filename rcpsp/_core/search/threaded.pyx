"""A search whose steps are batches of tasks for several threads."""

from rcpsp._core.search.task_queue cimport (
    await_batch,
    await_task,
    claim_task,
    dismiss_crew,
    finish_task,
    open_batch,
)


cdef class TeamSearch(Search):
    """Up to `workers - 1` threads may `help`. A subclass overrides `perform`, whose outcome must
    not depend on the worker. Unless `paced_by_time`, only the count of schedules steers it.
    """

    def __init__(self, *limits, int workers, bint paced_by_time):
        Search.__init__(self, *limits)
        self.workers, self.joined, self.paced_by_time = workers, 1, paced_by_time

    def help(self):
        if self.joined == self.workers:
            return
        cdef int task, worker = self.joined
        self.joined += 1
        with nogil:
            task = await_task(&self.crew)
            while task >= 0:
                self.perform(worker, task)
                finish_task(&self.crew)
                task = await_task(&self.crew)

    def dismiss(self):
        dismiss_crew(&self.crew)

    cdef void run_tasks(self, int count) noexcept nogil:
        open_batch(&self.crew, count)
        cdef int task = claim_task(&self.crew)
        while task >= 0:
            self.perform(0, task)
            finish_task(&self.crew)
            task = claim_task(&self.crew)
        await_batch(&self.crew)

    cdef void perform(self, int worker, int task) noexcept nogil:
        pass

    cdef double share_used(self) noexcept nogil:
        cdef double used = <double>self.schedules / self.max_schedules
        if self.paced_by_time:
            used = max(used, (self.now - self.began) / (self.deadline - self.began))
        return min(used, 1)
