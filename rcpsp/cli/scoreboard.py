"""A benchmark's figures as a table on the terminal."""

from collections.abc import Iterator, Sequence

from rcpsp.batch.runs import Settings
from rcpsp.batch.scores import Score
from rcpsp.cli.terminal import print_table
from rcpsp.model.objective import MAKESPAN
from rcpsp.report.text import counted, number, printable

_HEADERS = ("Set", "Runs", "Gap %", "Over CP %", "Best known", "Optimal", "Schedules/s", "Time s")
_TOTALS = ("Total value", "Total bound", "Total best known")


def print_scores(scores: Sequence[Score], settings: Settings) -> None:
    if settings.objective == MAKESPAN:
        print_table(_HEADERS, ((_cells(each), "") for each in scores))
    else:
        print_table(_HEADERS + _TOTALS, ((_cells(each) + _totals(each), "") for each in scores))
    print()
    measure = "makespan" if settings.objective == MAKESPAN else "value"
    for each in scores:
        if remarks := ", ".join(_remarks(each, measure)):
            print(f"{printable(each.set)}: {remarks}")
    limits = ((settings.time_limit, "second"), (settings.max_schedules, "schedule"))
    budget = " or ".join(counted(limit, unit) for limit, unit in limits if limit is not None)
    workers = counted(settings.workers, "worker")
    print(f"{settings.solver.name}, {budget} a run, {workers}, first seed {settings.first_seed}")


def _cells(score: Score) -> list[str]:
    spread = "" if score.gap_spread is None else f" ±{score.gap_spread:.3f}"
    return [
        score.set,
        f"{score.runs:,}",
        "-" if score.gap is None else f"{score.gap:.3f}{spread}",
        "-" if score.over_critical_path is None else f"{score.over_critical_path:.2f}",
        f"{score.reached:,}/{score.compared:,}" if score.compared else "-",
        f"{score.optimal:,}",
        f"{score.schedules_per_second:,.0f}",
        f"{score.runtime:,.1f}",
    ]


def _totals(score: Score) -> list[str]:
    totals = (score.value, score.value_bound, score.best_known)
    return ["-" if total is None else number(total) for total in totals]


def _remarks(score: Score, measure: str) -> Iterator[str]:
    if marked := score.marked_infeasible:
        feasible = score.marked_feasible
        yield f"{feasible - score.missed:,} of {feasible:,} known feasible scheduled"
        yield f"{score.proved_infeasible:,} of {marked:,} known infeasible proved"
    unlisted = score.runs - score.compared - marked
    counts = {
        f"{'more ' if marked else ''}proved infeasible": score.infeasible - score.proved_infeasible,
        "without a schedule or a proof": score.unknown,
        "failed": score.failed,
        "at odds with the reference on whether there is a schedule": score.contradictions,
        f"{'shorter' if measure == 'makespan' else 'better'} than the best known": score.beaten,
        f"with no best known {measure}": unlisted if score.compared else 0,
    }
    yield from (f"{count:,} {what}" for what, count in counts.items() if count)
