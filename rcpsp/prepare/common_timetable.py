"""A project in which everything shares one timetable, as one without any: in working time.

A break shrinks to an instant there. An activity that finishes at that instant really does so before
the break, and one that starts at it, after. A milestone goes before it unless something holds it
back. Where a link or a deadline could tell the two sides apart, the project keeps its timetable.
"""

from dataclasses import replace

import numpy as np

from rcpsp.model.limits import NEVER
from rcpsp.model.working_time import WorkingTime
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    LAG,
    PREDECESSOR,
    SUCCESSOR,
    TIMETABLE,
    TO_FINISH,
    Arrays,
    Flags,
    Longs,
    TimeScale,
)


def in_working_time(arrays: Arrays) -> Arrays:
    """The same project in its working time, or else `arrays` as it is."""
    if not _shares_one_timetable(arrays):
        return arrays
    working, milestone = arrays.timetables[0], arrays.most(arrays.duration) == 0

    def worked(times: Longs) -> Longs:
        return np.array([t if t == NEVER else working.before(t) for t in times.tolist()], np.int64)

    release = worked(arrays.release)
    held = arrays.release > [working.finish_of(count) for count in release.tolist()]
    after_break = _after_break(arrays, milestone, milestone & held)
    if _sides_matter(arrays, working, milestone, after_break):
        return arrays

    step_time = worked(arrays.step_time)
    lasting = np.append(np.diff(step_time) > 0, True)
    pinned = arrays.latest_start != NEVER
    last_start = np.where(
        pinned & ~milestone, worked(arrays.latest_start + pinned) - 1, worked(arrays.latest_start)
    )
    links, max_links = arrays.links.copy(), arrays.max_links.copy()
    links[:, TIMETABLE] = max_links[:, TIMETABLE] = -1
    return replace(
        arrays,
        scale=TimeScale(working=working, after_break=after_break),
        timetables=(),
        timetable=np.full_like(arrays.timetable, -1),
        links=links,
        max_links=max_links,
        release=release,
        deadline=worked(arrays.deadline),
        latest_start=last_start,
        step_time=step_time[lasting],
        step_capacity=arrays.step_capacity[lasting],
    )


def _shares_one_timetable(arrays: Arrays) -> bool:
    lasting, links = arrays.duration > 0, arrays.links
    return bool(
        len(arrays.timetables) == 1
        and arrays.timetables[0].worked_a_cycle
        and arrays.terms is None
        and (arrays.timetable[lasting] == 0).all()
        and (lasting == (arrays.most(arrays.duration) > 0)[arrays.owner]).all()
        and (links[links[:, LAG] != 0, TIMETABLE] == 0).all()
        and (arrays.max_links[:, TIMETABLE] == 0).all()
    )


def _after_break(arrays: Arrays, milestone: Flags, released_late: Flags) -> Flags:
    """The milestones that a release, or a link from a start, may hold until the end of a break."""
    links = arrays.links[(arrays.links[:, LAG] == 0) & milestone[arrays.links[:, SUCCESSOR]]]
    late = released_late.copy()
    late[links[~milestone[links[:, PREDECESSOR]] & (links[:, FROM_FINISH] == 0), SUCCESSOR]] = True
    return _spread(late, links[:, PREDECESSOR], links[:, SUCCESSOR])


def _sides_matter(arrays: Arrays, working: WorkingTime, milestone: Flags, late: Flags) -> bool:
    links = arrays.links[arrays.links[:, LAG] == 0]
    first, second = links[:, PREDECESSOR], links[:, SUCCESSOR]
    from_late = np.where(milestone[first], late[first], links[:, FROM_FINISH] == 0)
    if (from_late & ~milestone[second] & (links[:, TO_FINISH] == 1)).any():
        return True
    limits = np.minimum(arrays.deadline, arrays.latest_start)[late].tolist()
    if not all(limit == NEVER or working.works(limit) for limit in limits):
        return True
    # One that no work follows could end the project.
    links = arrays.links[(arrays.links[:, LAG] >= 0) & milestone[arrays.links[:, PREDECESSOR]]]
    followed = _spread(~milestone, links[:, SUCCESSOR], links[:, PREDECESSOR])
    return bool((late & ~followed).any())


def _spread(marked: Flags, sources: Longs, targets: Longs) -> Flags:
    """With all that the arcs from `sources` to `targets` lead to."""
    onward: dict[int, list[int]] = {}
    for source, target in zip(sources.tolist(), targets.tolist(), strict=True):
        onward.setdefault(source, []).append(target)
    reached, queue = marked.copy(), np.flatnonzero(marked).tolist()
    for activity in queue:
        for target in onward.pop(activity, ()):
            reached[target] = True
            queue.append(target)
    return reached
