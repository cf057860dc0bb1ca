from rcpsp._core.search.base import Search

class ThreadedSearch(Search):
    def __init__(self, *limits: object, workers: int, paced_by_time: bool) -> None: ...
