"""What a solver is: parameters, and a way to search a prepared project."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any, ClassVar

from rcpsp._core.search.base import Search
from rcpsp.engine.allowance import Allowance
from rcpsp.engine.driver import drive, warm_up_from_run
from rcpsp.engine.run import Run
from rcpsp.model import InputError
from rcpsp.model.features import Feature
from rcpsp.model.values import as_flag, as_whole, assign, is_real, shown
from rcpsp.prepare.prepared import Prepared

MOST_MEMBERS = 10_000
MOST_STEPS = 1_000_000_000


@dataclass(frozen=True, kw_only=True)
class Solver(ABC):
    """The base of the classes that `solve` accepts. It is not for subclassing outside rcpsp."""

    name: ClassVar[str]
    _features: ClassVar[frozenset[Feature]] = frozenset(Feature)

    @abstractmethod
    def _search(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        """Spend `share` of what `run` has left. `trusted` is as in `drive`."""

    def _check_ready(self) -> None:  # noqa: B027
        """Raise if something that the solver needs is not installed."""

    def _check_whole(self, field: str, least: int, most: int, *, optional: bool = False) -> None:
        if (value := getattr(self, field)) is None and optional:
            return
        try:
            assign(self, **{field: as_whole(value, field, least, most)})
        except InputError:
            raise self._refusal(field, f"a whole number from {least} to {most:,}") from None

    def _check_real(
        self, field: str, least: float = 0, most: float = 1, *, optional: bool = False
    ) -> None:
        if (value := getattr(self, field)) is None and optional:
            return
        if not (is_real(value) and least <= value <= most):
            raise self._refusal(field, f"a number from {least:g} to {most:g}")
        assign(self, **{field: float(value)})

    def _check_choice(self, field: str, choices: Collection[str]) -> None:
        if not isinstance(value := getattr(self, field), str) or value not in choices:
            raise self._refusal(field, f"one of {', '.join(map(repr, choices))}")

    def _check_flags(self, *fields: str) -> None:
        for field in fields:
            assign(self, **{field: as_flag(getattr(self, field), f"{self.name}: {field}")})

    def _refusal(self, field: str, allowed: str) -> InputError:
        value = shown(getattr(self, field))
        return InputError(f"{self.name}: {field} must be {allowed}, not {value}")


@dataclass(frozen=True, kw_only=True)
class PaperSolver(Solver):
    """A published algorithm: one compiled search, on one thread, that takes the fields by name."""

    _engine: ClassVar[type[Search]]

    def _search(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        arguments = Allowance(run, share).left().arguments(prepared.instance, run)
        search = self._engine(*arguments, **self._settings(run))
        warm_up_from_run(search, prepared.instance, run)
        drive(run, search, prepared, trusted=trusted)

    def _settings(self, run: Run) -> dict[str, Any]:
        return asdict(self)
