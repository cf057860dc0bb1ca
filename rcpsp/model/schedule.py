"""A schedule: when, and in which mode, each activity runs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_HORIZON
from rcpsp.model.records import as_record, check_format
from rcpsp.model.values import Id, as_id, as_items, as_whole, shown

Pieces: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True)
class Placement:
    """One activity in a schedule. It runs in each `[start, finish)` of `pieces`."""

    id: str
    mode: int
    start: int
    finish: int
    pieces: Pieces


class Schedule:
    """Start times, finish times and modes. It cannot change; `check` says whether it is valid.

    `schedule[id]` is one activity's `Placement`, and iteration yields them all. `pieces` is
    needed only for activities that are split, and maps their ids to `(start, finish)` pairs.
    """

    __slots__ = ("_columns", "_pieces", "_positions")

    def __init__(
        self,
        ids: Iterable[Id],
        starts: ArrayLike,
        finishes: ArrayLike,
        modes: ArrayLike | None = None,
        pieces: Mapping[Any, Iterable[Sequence[int]]] | None = None,
    ) -> None:
        names = [x if type(x) is str else as_id(x, "an activity id") for x in as_items(ids, "ids")]
        count = len(names)
        self._positions = dict(zip(names, range(count), strict=True))
        if len(self._positions) < count:
            name = next(name for at, name in enumerate(names) if self._positions[name] != at)
            raise InputError(f"the schedule has activity {name!r} twice", name)
        self._columns = (
            _as_column(starts, "starts", count),
            _as_column(finishes, "finishes", count),
            _as_column(np.zeros(count, np.int64) if modes is None else modes, "modes", count),
        )
        self._pieces: dict[str, Pieces] = {}
        for key, listed in as_record({} if pieces is None else pieces, "pieces").items():
            if key not in self:
                raise InputError(f"pieces are given for {shown(key)}, which is not in the schedule")
            whole = self[key]
            pairs = tuple(_as_piece(pair, whole.id) for pair in as_items(listed, "pieces"))
            if pairs and pairs != whole.pieces:
                self._pieces[whole.id] = pairs

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(self._positions)

    @property
    def starts(self) -> NDArray[np.int64]:
        return self._columns[0]

    @property
    def finishes(self) -> NDArray[np.int64]:
        return self._columns[1]

    @property
    def modes(self) -> NDArray[np.int64]:
        """Indexes into each activity's modes as they were listed; 0 where it lists none."""
        return self._columns[2]

    @property
    def pieces(self) -> Mapping[str, Pieces]:
        """The pieces of the activities that are split, by id."""
        return dict(self._pieces)

    @property
    def makespan(self) -> int:
        return int(self.finishes.max(initial=0))

    def __len__(self) -> int:
        return len(self._positions)

    def __bool__(self) -> bool:
        """True even for a project with no activities, so that `if result.schedule` is safe."""
        return True

    def __contains__(self, id: object) -> bool:
        return str(id) in self._positions

    def __getitem__(self, id: Id) -> Placement:
        position = self._positions[str(id)]
        return self._placement(str(id), *(int(column[position]) for column in self._columns))

    def __iter__(self) -> Iterator[Placement]:
        return map(self._placement, self._positions, *(column.tolist() for column in self._columns))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Schedule) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"<Schedule: {len(self)} activities, makespan {self.makespan}>"

    def __reduce__(self) -> tuple[type["Schedule"], tuple[object, ...]]:
        return Schedule, (self.ids, *self._columns, self._pieces)

    def to_dict(self) -> dict[str, Any]:
        """The `activities` part of a result file."""
        return {
            "activities": [
                {
                    "id": placement.id,
                    "mode": placement.mode,
                    "start": placement.start,
                    "finish": placement.finish,
                    "pieces": [list(piece) for piece in placement.pieces],
                }
                for placement in self
            ]
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Schedule":
        """The schedule in what `Result.to_dict` or `Schedule.to_dict` returned."""
        check_format(data, "schedule")
        entries = as_record(data, "the schedule", required=["activities"])["activities"]
        ids, rows, pieces = [], [], {}
        for number, entry in enumerate(as_items(entries, "activities"), start=1):
            record = as_record(entry, f"entry {number} of activities", ("id", "start", "finish"))
            name = as_id(record["id"], f"the id of entry {number}")
            ids.append(name)
            rows.append([_as_time(record.get(f, 0), name, f) for f in ("start", "finish", "mode")])
            pieces[name] = record.get("pieces", ())
        starts, finishes, modes = np.array(rows, np.int64).reshape(-1, 3).T
        return cls(ids, starts, finishes, modes, pieces)

    def _placement(self, id: str, start: int, finish: int, mode: int) -> Placement:
        return Placement(id, mode, start, finish, self._pieces.get(id) or ((start, finish),))


def as_schedule(value: object) -> Schedule:
    if not isinstance(value, Schedule):
        raise InputError(f"expected a Schedule, such as result.schedule, not {shown(value)}")
    return value


def _as_time(value: object, activity: str, what: str) -> int:
    # A negative time is well-formed: it is for `check` to report.
    return as_whole(value, f"activity {activity!r}: {what}", -MAX_HORIZON, MAX_HORIZON)


def _as_piece(pair: object, activity: str) -> tuple[int, int]:
    ends = as_items(pair, f"activity {activity!r}: a piece")
    if len(ends) != 2:
        raise InputError(f"activity {activity!r}: a piece is [start, finish], not {shown(pair)}")
    return _as_time(ends[0], activity, "a piece"), _as_time(ends[1], activity, "a piece")


def _as_column(values: ArrayLike, what: str, count: int) -> NDArray[np.int64]:
    if not (isinstance(values, np.ndarray) and values.dtype == np.int64):
        items = as_items(values, what)
        values = np.array([as_whole(x, what, -MAX_HORIZON, MAX_HORIZON) for x in items], np.int64)
    if values.shape != (count,):
        raise InputError(f"{what} must have one entry for each of the {count} activities")
    return np.frombuffer(values.tobytes(), np.int64)  # over bytes, so it cannot be made writable
