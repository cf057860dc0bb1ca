"""A benchmark's figures as a table on the terminal."""

from collections.abc import Iterator, Sequence

from rcpsp.batch.runs import Settings
from rcpsp.batch.scores import Score
from rcpsp.cli.terminal import print_table
from rcpsp.report.text import counted, printable

_HEADERS = ("Set", "Runs", "Gap %", "Over CP %", "Best known", "Optimal", "Schedules/s", "Time s")


def print_scores(scores: Sequence[Score], settings: Settings) -> None:
    print_table(_HEADERS, ((_cells(each), "") for each in scores))
    print()
    for each in scores:
        if remarks := ", ".join(_remarks(each)):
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


def _remarks(score: Score) -> Iterator[str]:
    counts = {
        "proved infeasible": score.infeasible,
        "without a schedule or a proof": score.unknown,
        "failed": score.failed,
        "shorter than the best known": score.beaten,
        "with no best known makespan": score.runs - score.compared if score.compared else 0,
    }
    return (f"{count:,} {what}" for what, count in counts.items() if count)
