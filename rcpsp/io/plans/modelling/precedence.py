"""Links between jobs. A link from finished work or from another project becomes a date."""

from collections import defaultdict

from rcpsp.io.plans.calendars import HOUR, MINUTE
from rcpsp.io.plans.fields import Notes
from rcpsp.io.plans.modelling.jobs import Breaches, Job, Tie, extreme
from rcpsp.io.plans.neutral import Kind, Network, Relation, Task


def link_jobs(network: Network, jobs: dict[Task, Job], breaches: Breaches, notes: Notes) -> None:
    linker = _Linker(network, jobs, breaches)
    for task in network.tasks:
        for relation in task.relations:
            if Kind.LEVEL_OF_EFFORT in (task.kind, relation.predecessor.kind):
                continue
            if task.is_work and relation.predecessor.kind is not Kind.SUMMARY:
                linker.link(task, relation if relation.lag else _on(task, relation))
            elif set(task.leaves()) & set(relation.predecessor.leaves()):
                notes.add("links between a summary and its own tasks are left out", task.label)
            else:
                linker.link_summaries(task, relation if relation.lag else _on(task, relation))
    linker.retain_logic()
    _hold_start_milestones(jobs)
    followed = {tie.job for job in jobs.values() for tie in job.ties if tie.kind[0] == "F"}
    for task, job in jobs.items():
        if job not in followed:
            job.due_by(network.projects[task.project].due)


def _on(task: Task, relation: Relation) -> Relation:
    """With no lag, it is the successor's calendar that says whether two times are the same."""
    return Relation(relation.predecessor, relation.kind, 0, task.calendar)


class _Linker:
    def __init__(self, network: Network, jobs: dict[Task, Job], breaches: Breaches) -> None:
        self._network, self._jobs, self._breaches = network, jobs, breaches

    def link(self, task: Task, relation: Relation, driving: bool = True, real: bool = True) -> None:
        other, kind, lag, calendar = relation
        job, project = self._jobs.get(task), self._network.projects[task.project]
        if job is None or (task.started and kind[1] == "S" and not project.retained_logic):
            return
        # The tools draw a finish that falls into a break back to where that break begins.
        allowed = job.snapped(job.finish) if kind[1] == "F" else job.start
        short = lag - calendar.between(other.end(kind[0]), allowed)
        if short > MINUTE and real:
            fault = f"is {short / HOUR:.4g} working hours too early for its {kind} link"
            self._breaches.add("link", task, f"{fault} from {other.label!r}")
        source = self._jobs.get(other)
        if source is None or (other.started and kind[0] == "S" and not project.reschedules):
            time = calendar.after(other.end(kind[0]), lag)
            if kind[1] == "F" and job.duration and not lag:
                time = calendar.finish_of(calendar.before(time))
            job.not_before(kind[1], time)
            return
        theirs, ours = source.end(kind[0]), job.end(kind[1])
        if task.scheduled:
            lag = min(lag, calendar.between(theirs, ours))
        at_a_start = kind[0] == "S" or not source.duration or (ours < theirs and task.scheduled)
        if not lag and kind[1] == "F" and at_a_start and job.duration and calendar == job.calendar:
            # The tools let Friday evening follow Monday morning. So does a negative lag.
            kind, lag = kind[0] + "S", -job.duration
        job.ties.append(Tie(source, kind, lag, calendar, driving=driving))

    def link_summaries(self, task: Task, relation: Relation) -> None:
        """A link that any one member could meet is given to the one that meets it in the file."""
        theirs, ours = relation.kind[0], relation.kind[1]
        sources, targets = relation.predecessor.leaves(), task.leaves()
        if not sources or not targets:
            return
        driving = (theirs == "F" or len(sources) == 1) and (ours == "S" or len(targets) == 1)
        sources = outer(sources, "F") if theirs == "F" else [extreme(sources, "S")]
        targets = outer(targets, "S") if ours == "S" else [extreme(targets, "F")]
        for source in sources:
            for target in targets:
                self.link(target, relation._replace(predecessor=source), driving)

    def retain_logic(self) -> None:
        """Work that was finished out of sequence passes on the links that it had to wait for."""
        following = defaultdict(list)
        for task in self._network.tasks:
            for relation in task.relations:
                if relation.kind == "FS" and relation.lag >= 0 and task.is_work:
                    following[relation.predecessor].append(task)
        for task in self._jobs:
            if not self._network.projects[task.project].retained_logic:
                continue
            reached = [each for each in following[task] if each.finished]
            seen = {task, *reached}
            for each in reached:
                if each.finished:
                    reached += (later for later in following[each] if later not in seen)
                    seen.update(following[each])
                elif each.resume >= task.finish:
                    self.link(each, Relation(task, "FS", 0, each.calendar), real=False)


def outer(leaves: list[Task], end: str) -> list[Task]:
    """Those that could start first or finish last, as links among them rule the others out."""
    inside, inner = set(leaves), set()
    for task in leaves:
        for other, kind, lag, _ in () if task.started else task.relations:
            if other in inside and kind == "FS" and lag >= 0 and other.finish <= task.start:
                if end == "F":
                    inner.add(other)
                elif not other.started:
                    inner.add(task)
    return [task for task in leaves if task not in inner] or leaves


def _hold_start_milestones(jobs: dict[Task, Job]) -> None:
    """Where a start milestone stands in a break matters only to those who work in that break."""
    for job in jobs.values():
        for source, _, lag, calendar, *_ in job.ties:
            if source.task and source.task.kind is Kind.START_MILESTONE and not source.duration:
                own = source.calendar
                differs = job.calendar != own or bool(lag and calendar != own)
                source.opens |= differs and own.between(source.start, source.start + 1) == 1
