from rcpsp._core.search.base import Search

class InformedSwarmSearch(Search):
    def __init__(
        self,
        *limits: object,
        particles: int,
        neighbours: int,
        constriction: float,
        acceleration: float,
        repair: bool,
        switch_rate: float,
        forward_backward: bool,
    ) -> None: ...
