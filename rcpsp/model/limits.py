"""The largest values that a project may hold. They keep the kernels' sums inside 64 bits."""

MAX_TIME = 10**12
"""Any one duration, lag, release, deadline or window edge, in periods."""

MAX_HORIZON = 10**15
"""All durations and lags end to end, after the last release or window."""

MAX_AMOUNT = 10**15
"""Any one demand, amount of work or capacity."""

MAX_ACTIVITIES = 1_000_000
MAX_RESOURCES = 10_000
MAX_MODES = 1_000
"""Listed modes of one activity."""

MAX_DURATIONS = 1_000_000
"""The values of all duration ranges, in a `Decoder`."""

MAX_CELLS = 100_000_000
"""The modes of all activities, or all window edges, times the resources."""

MAX_SPANS = 2_000_000
"""The working spans of one timetable until it only repeats, or of one activity."""

MAX_BOOKED_SPANS = 20_000_000
"""Those of all the activities that give their resources back over each break."""

NEVER = 1 << 61
"""A time after all others."""
