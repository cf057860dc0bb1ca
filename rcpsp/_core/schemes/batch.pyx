"""Decoding the lists of a caller, who is not trusted to have made them well."""

from libc.stdint cimport int64_t, uint64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.export cimport export_plan
from rcpsp._core.data.instance cimport Instance
from rcpsp._core.schemes.lists cimport list_from_keys, respect_links, turn
from rcpsp._core.data.solution cimport LANES, Plan, Workspace, allocate_plan, allocate_workspace, copy_plan
from rcpsp._core.data.problem cimport NEVER, Network, Problem
from rcpsp._core.schemes.serial cimport decode


cdef class Batch:
    """Scratch memory for one call on one thread. Arrays have one column an activity."""

    cdef Instance instance
    cdef const Problem* problem
    cdef Arena arena
    cdef Workspace work
    cdef Plan[LANES] plans
    cdef Plan[LANES] unjustified

    def __cinit__(self, Instance instance not None):
        cdef int lane
        self.instance, self.problem, self.arena = instance, &instance.problem, Arena()
        allocate_workspace(&self.work, self.problem, self.arena)
        for lane in range(LANES):
            allocate_plan(&self.plans[lane], self.problem, self.arena)
            if not self.problem.plain:
                allocate_plan(&self.unjustified[lane], self.problem, self.arena)

    def decode(
        self,
        const int64_t[:, ::1] lists,
        const int[:, ::1] modes,
        bint justify,
        int64_t[::1] makespans,
    ):
        """Fill `makespans`, one a list. `modes` is None, or valid and shaped like `lists`.

        Returns how many lists were decoded; if not all, one of the next `LANES` is no
        precedence-feasible permutation.
        """
        cdef Py_ssize_t row = 0
        cdef int lane, count, activity
        cdef bint valid = True, has_modes = modes is not None
        with nogil:
            while row < lists.shape[0]:
                count = <int>min(<Py_ssize_t>LANES, lists.shape[0] - row)
                for lane in range(count):
                    valid &= _load(self.problem, &self.plans[lane], &lists[row + lane, 0])
                    if has_modes:
                        for activity in range(self.problem.size):
                            self.plans[lane].mode[activity] = modes[row + lane, activity]
                if not (valid and decode(self.problem, &self.work, self.plans, count)):
                    break
                if justify:
                    self._justify(count)
                for lane in range(count):
                    makespans[row + lane] = self.plans[lane].makespan
                row += count
        return row

    def first_plan(self):
        """The schedule of the list that was decoded, if there was only one."""
        return export_plan(self.problem, &self.work, self.plans)

    def lists_from_keys(self, const double[:, ::1] keys, int64_t[:, ::1] lists):
        cdef int* order = self.plans[0].order
        cdef Py_ssize_t row, position
        with nogil:
            for row in range(keys.shape[0]):
                list_from_keys(self.problem, &self.work, False, &keys[row, 0], order)
                for position in range(self.problem.size):
                    lists[row, position] = order[position]

    cdef void _justify(self, int count) noexcept nogil:
        """Right, then left. Only in a plain project is that sure to do no harm."""
        cdef const Problem* problem = self.problem
        cdef Plan* plan
        cdef Plan* before
        cdef int lane, _direction
        for lane in range(0 if problem.plain else count):
            copy_plan(problem, &self.unjustified[lane], &self.plans[lane])
        for _direction in range(2):
            for lane in range(count):
                plan = &self.plans[lane]
                turn(problem, &self.work, plan)
                if problem.loose:
                    respect_links(problem, &self.work, plan.backward, plan.order)
            decode(problem, &self.work, self.plans, count)
        for lane in range(0 if problem.plain else count):
            plan, before = &self.plans[lane], &self.unjustified[lane]
            if plan.lateness > before.lateness or plan.makespan > before.makespan:
                copy_plan(problem, plan, before)


cdef inline bint _load(const Problem* problem, Plan* plan, const int64_t* source) noexcept nogil:
    """Copy a list if it is a permutation. The pass itself checks the links of a plain project."""
    cdef int position, size = problem.size
    cdef int* order = plan.order
    cdef double* done = plan.done
    cdef int64_t activity
    plan.backward = False
    for position in range(size):
        activity = source[position]
        if <uint64_t>activity >= <uint64_t>size or done[activity] >= NEVER:
            return False
        order[position] = <int>activity
        done[activity] = NEVER
    return problem.plain or _respects_links(problem, plan)


cdef bint _respects_links(const Problem* problem, Plan* plan) noexcept nogil:
    cdef const Network* network = &problem.network[0]
    cdef int activity, index
    for activity in plan.order[:problem.size]:
        for index in range(network.first[activity], network.first[activity + 1]):
            if plan.done[network.links[index].other] == NEVER:
                return False
        plan.done[activity] = 0
    return True
