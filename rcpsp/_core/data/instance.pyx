"""The bridge from a project's flat arrays to the kernels."""

from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.data.network cimport build_networks
from rcpsp._core.data.problem cimport NEVER, Link, Time, costs_of
from rcpsp._core.data.solution cimport MOST_PASSES
from rcpsp._core.profile.free_capacity cimport choose_layout
from rcpsp._core.profile.vector cimport VECTOR_PATH_NAME

VECTOR_PATH = VECTOR_PATH_NAME.decode("ascii")


cdef class Instance:
    """A project, ready for the kernels. It never changes, so threads may share it.

    Every mode must fit the last step of capacity. `allow_grid=False` forces the profile of
    breakpoints, which gives the same schedules.
    """

    def __cinit__(self, arrays, bint allow_grid=True):
        cdef const int[::1] first_mode = arrays.first_mode
        cdef const uint8_t[::1] preemptive = arrays.preemptive.view("uint8")
        cdef Problem* problem = &self.problem
        self.arrays = arrays  # owns what the pointers below point to
        self.arena = Arena()

        problem.size = first_mode.shape[0] - 1
        problem.modes, problem.resources = arrays.demand.shape
        problem.budgets = len(arrays.budget)
        problem.steps = len(arrays.step_time)
        problem.serial_length = arrays.serial_length
        problem.first_mode = &first_mode[0]
        problem.preemptive = &preemptive[0] if problem.size else NULL
        problem.duration = _data(arrays.duration)
        problem.demand = _data(arrays.demand)
        problem.cost = _data(arrays.cost)
        problem.budget = _data(arrays.budget)
        problem.step_time = _data(arrays.step_time)
        problem.step_capacity = _data(arrays.step_capacity)
        problem.release = _data(arrays.release)
        problem.deadline = _data(arrays.deadline)
        problem.latest_start = _data(arrays.latest_start)

        self._summarise_modes()
        problem.peak = self.arena.longs(problem.resources)
        for resource, peak in enumerate(arrays.step_capacity.max(axis=0).tolist()):
            problem.peak[resource] = peak
        build_networks(problem, self.arena, _data(arrays.links), len(arrays.links))
        self._classify()
        # Each repeated pass, the estimates before them and a backward pass can add one length.
        problem.horizon = arrays.last_event + problem.serial_length * (
            1 if problem.plain else MOST_PASSES + 3
        )
        choose_layout(problem, self.arena, allow_grid)

    @property
    def on_grid(self):
        return self.problem.layout.stride != 0

    @property
    def plain(self):
        return self.problem.plain

    def earliest_times(self):
        """Each activity's earliest start and earliest finish, with unlimited resources."""
        cdef int size = self.problem.size
        return (
            [time for time in self.problem.network[0].head_start[:size]],
            [time for time in self.problem.network[0].head_finish[:size]],
        )

    def tails(self):
        """The longest path from each activity's start to the end."""
        return [time for time in self.problem.network[1].head_finish[:self.problem.size]]

    cdef int _summarise_modes(self) except -1:
        cdef Problem* problem = &self.problem
        cdef int activity, mode, budget
        cdef double total_cost, total_duration = 1
        problem.shortest = self.arena.longs(problem.size)
        problem.longest = self.arena.longs(problem.size)
        for activity in range(problem.size):
            problem.shortest[activity] = NEVER
            for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
                problem.shortest[activity] = min(problem.shortest[activity], problem.duration[mode])
                problem.longest[activity] = max(problem.longest[activity], problem.duration[mode])
                total_duration += problem.duration[mode]

        # An excess of one average cost counts as one average duration, whatever the units are.
        problem.excess_weight = self.arena.doubles(problem.budgets)
        for budget in range(problem.budgets):
            total_cost = 1
            for mode in range(problem.modes):
                total_cost += costs_of(problem, mode)[budget]
            problem.excess_weight[budget] = total_duration / total_cost
        return 0

    cdef void _classify(self) noexcept:
        cdef Problem* problem = &self.problem
        cdef const Link* link
        cdef Time lag = 0
        cdef int index
        for index in range(problem.network[0].first[problem.size]):
            link = &problem.network[0].links[index]
            problem.overlapping |= link.lag < 0 or link.to_finish or not link.from_finish
            lag = max(lag, link.lag)
        problem.plain = not problem.overlapping and lag == 0 and problem.steps == 1
        for index in range(problem.size):
            problem.plain &= (
                problem.release[index] == 0
                and problem.deadline[index] == problem.latest_start[index] == NEVER
                and not problem.preemptive[index]
            )


cdef int64_t nothing = 0  # for an empty array to point to: memcpy takes no null, even for 0 bytes


cdef const int64_t* _data(array) except NULL:
    if not array.flags.c_contiguous:
        raise ValueError("the kernels need contiguous arrays")
    cdef const int64_t[::1] flat = array.reshape(-1)
    if flat.shape[0] == 0:
        return &nothing
    return &flat[0]
