from rcpsp._core.search.base import Search

class SwarmSearch(Search):
    def __init__(
        self,
        *limits: object,
        particles: int,
        backward_swarm: bool,
        constriction: float,
        learning: float,
        gbest_ratio: float,
        lft_start: bool,
        justification: bool,
        mapping: bool,
    ) -> None: ...
