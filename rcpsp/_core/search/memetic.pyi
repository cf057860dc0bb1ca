from collections.abc import Mapping, Sequence

from rcpsp._core.search.base import Search

class MemeticSearch(Search):
    def __init__(
        self,
        *limits: object,
        recipe: Mapping[str, float],
        work: Sequence[float],
        price: Sequence[float],
        thrifty: Sequence[int] | None,
        scale: int,
        workers: int,
    ) -> None: ...
