from rcpsp._core.search.base cimport Search
from rcpsp._core.search.task_queue cimport TaskQueue


cdef class ThreadedSearch(Search):
    cdef int joined
    cdef bint paced_by_time
    cdef char[64] gap_before
    cdef TaskQueue queue
    cdef char[64] gap_after

    cdef void run_tasks(self, int count) noexcept nogil
    cdef void perform(self, int worker, int task) noexcept nogil
    cdef double share_used(self) noexcept nogil
