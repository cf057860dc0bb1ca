from rcpsp._core.search.base import Search

class FrogSearch(Search):
    def __init__(
        self, *limits: object, population: int, memeplexes: int, steps: int, iterations: int | None
    ) -> None: ...
