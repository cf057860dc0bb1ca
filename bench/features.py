"""What a project's features, and the way it is spelt, cost in one second on two cores."""

from dataclasses import replace

from common import cases, command_line, header, mean_percent_above, row, solve, statuses

from rcpsp import Link, Window

SETS = ("j120", "rg300")


def with_far_deadline(project, makespan):
    *others, last = project.activities
    return replace(project, activities=[*others, replace(last, deadline=2 * makespan)])


def with_late_window(project, makespan):
    first, *others = project.resources
    window = Window(3 * makespan, 3 * makespan + 5, 0)
    return replace(project, resources=[replace(first, windows=[window]), *others])


def start_to_start(project, makespan):
    durations = {activity.id: activity.duration for activity in project.activities}
    activities = [
        replace(activity, after=[Link(x.id, "SS", durations[x.id]) for x in activity.after])
        for activity in project.activities
    ]
    return replace(project, activities=activities)


VARIANTS = {
    "one deadline, at twice the makespan": with_far_deadline,
    "one window, long after the end": with_late_window,
    "links as start-to-start": start_to_start,
    "all activities preemptive": lambda project, makespan: project.with_preemption(),
}


def makespan_of(project):
    return solve(project, time_limit=1, workers=2).makespan


def open_cases(folder, every):
    return [case for case in cases(folder) if statuses(folder)[case.name] == "open"][::every]


def spellings(options):
    """Each variant runs right after its plain project, so that both meet the same noise."""
    print(header("set", "variant", "instances", "against the plain one, %", "longer"))
    for name in SETS:
        plain, varied = [], {variant: [] for variant in VARIANTS}
        for case in open_cases(options.instances / name, options.every):
            plain.append(makespan_of(case.project))
            for variant, change in VARIANTS.items():
                varied[variant].append(makespan_of(change(case.project, plain[-1])))
        for variant, found in varied.items():
            longer = sum(ours > theirs for ours, theirs in zip(found, plain, strict=True))
            print(row(name, variant, len(plain), f"{mean_percent_above(found, plain):.2f}", longer))


def dressed(options):
    print(header("set", "instances", "gap, %"))
    for name in SETS:
        found = list(cases(options.instances / f"dressed-{name}"))
        makespans = [makespan_of(case.project) for case in found]
        gap = mean_percent_above(makespans, [case.reference.best_known for case in found])
        print(row(f"dressed-{name}", len(found), f"{gap:.2f}"), flush=True)


if __name__ == "__main__":
    parts = {"spellings": spellings, "dressed": dressed}
    parser = command_line(__doc__)
    parser.add_argument("part", choices=parts)
    arguments = parser.parse_args()
    parts[arguments.part](arguments)
