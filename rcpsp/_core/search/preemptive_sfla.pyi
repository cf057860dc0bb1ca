from rcpsp._core.search.frogs import FrogSearch

class PreemptiveFrogSearch(FrogSearch):
    def __init__(self, *limits: object, fewest_splits: bool, **frame: int | None) -> None: ...
