from rcpsp._core.papers.frog_leaping import FrogSearch

class PreemptiveFrogSearch(FrogSearch):
    def __init__(self, *limits: object, fewest_splits: bool, **frame: int | None) -> None: ...
