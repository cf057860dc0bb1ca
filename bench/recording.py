"""Adding a schedule to a folder like `records/`, whose check.py describes the format."""

from common import statuses


def keep(folder, case, schedule):
    """If there is a `folder`, and the schedule beats an open best-known value and the one kept."""
    if not (folder and schedule) or statuses(case.folder).get(case.name, "open") != "open":
        return
    path = folder / f"{case.folder.name}.txt"
    kept = path.read_text().splitlines() if path.exists() else []
    lines = {line.split()[0]: line for line in kept}
    to_beat = int(lines[case.name].split()[1]) if case.name in lines else case.reference.best_known
    if schedule.makespan >= to_beat:
        return
    words = [case.name, schedule.makespan, *schedule.starts]
    if schedule.modes.any():
        words += ["/", *(schedule.modes + 1)]
    lines[case.name] = " ".join(map(str, words))
    draft = path.with_suffix(".new")
    draft.write_text("".join(f"{lines[name]}\n" for name in sorted(lines)))
    draft.replace(path)
