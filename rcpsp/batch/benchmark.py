"""A benchmark: some sets of instances, each solved under some seeds."""

import hashlib
from collections import Counter
from collections.abc import Generator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from pathlib import Path

from rcpsp.batch.dispatch import described, outcomes
from rcpsp.batch.journal import Journal
from rcpsp.batch.many import rehearse
from rcpsp.batch.runs import FAILED, Outcome, Run, Settings, perform
from rcpsp.io.benchmarks.sets import InstanceSet
from rcpsp.model import InputError


class Benchmark:
    """Every `every`-th instance of each set, under `seeds` seeds.

    Attributes:
        runs: All that there is to do, in order.
        outcomes: Those of the runs that are done, here or in the file `results`.
    """

    def __init__(
        self,
        sets: Sequence[InstanceSet],
        settings: Settings,
        *,
        every: int = 1,
        seeds: int = 1,
        results: Path | None = None,
    ) -> None:
        if twice := [name for name, count in Counter(s.name for s in sets).items() if count > 1]:
            raise InputError(f"two sets are named {twice[0]!r}, so their results would be mixed")
        for seed in (settings.first_seed, settings.first_seed + seeds - 1):
            rehearse(settings.options(seed))
        self._sets = {each.name: each for each in sets}
        self._settings = settings
        self._journal = None if results is None else Journal(results, settings)
        self.runs = [
            Run(set=each.name, instance=instance, seed=settings.first_seed + offset, digest=digest)
            for each in sets
            for instance in each.instances[::every]
            for digest in [hashlib.sha256(each.read(instance)).hexdigest()]
            for offset in range(seeds)
        ]
        self.outcomes = self._resumed(self._journal) if self._journal else {}

    def perform(self, executor: Executor | None) -> Generator[tuple[Run, Outcome], None, None]:
        """Do the runs that are left, and yield each once it is saved."""
        left = [run for run in self.runs if run not in self.outcomes]
        jobs = ((run, self._sets[run.set].read(run.instance)) for run in left)
        with closing(outcomes(partial(perform, self._settings), jobs, executor)) as finished:
            for _, (run, _), outcome in finished:
                if isinstance(outcome, Exception):
                    outcome = Outcome(status=FAILED, reason=described(outcome))
                if self._journal:
                    self._journal.add(run, outcome)
                self.outcomes[run] = outcome
                yield run, outcome

    def _resumed(self, journal: Journal) -> dict[Run, Outcome]:
        """The saved runs that this benchmark asks for. Those that failed are tried again."""
        saved = {run: each for run, each in journal.resume().items() if each.status != FAILED}
        digests = {run.name: run.digest for run in self.runs}
        for run in saved:
            if digests.get(run.name, run.digest) != run.digest:
                raise InputError(
                    f"{journal.path}: its result for {run.name} is for a file with "
                    "other content; name another results file"
                )
        return {run: saved[run] for run in self.runs if run in saved}
