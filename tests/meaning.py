"""What a project's fields mean, in exact numbers, for the references that tests compare with."""

from fractions import Fraction


def ways(activity, renewable):
    """Each way to do an activity: a duration, and its demands."""
    if activity.modes:
        return [(mode.duration, exact(mode.demands)) for mode in activity.modes]
    if isinstance(activity.duration, int):
        return [(activity.duration, exact(activity.demands))]
    return [
        (
            d,
            exact(activity.demands)
            | {r: w / (d if r in renewable else 1) for r, w in exact(activity.work).items()},
        )
        for d in range(activity.duration[0], activity.duration[1] + 1)
    ]


def exact(amounts):
    return {resource: Fraction(str(amount)) for resource, amount in amounts.items()}


def capacity_at(resource, time):
    inside = (window.capacity for window in resource.windows if window.start <= time < window.end)
    return Fraction(str(next(inside, resource.capacity)))
