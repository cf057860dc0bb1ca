"""The progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Show: TypeAlias = Callable[[float, int | None, int], None]
"""Takes the share of the run that is done, the best makespan and the lower bound."""


@contextmanager
def progress_bar(wanted: bool) -> Iterator[Show | None]:
    """A bar on standard error, if that is a terminal. It leaves no trace."""
    if not (wanted and sys.stderr is not None and sys.stderr.isatty()):
        yield None
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    with Progress(
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=1)

        def show(done: float, makespan: int | None, lower_bound: int) -> None:
            best = "no schedule yet" if makespan is None else f"makespan {makespan}"
            bar.update(task, completed=done, description=f"{best}, lower bound {lower_bound}")

        yield show
