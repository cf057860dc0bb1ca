from rcpsp._core.papers.frog_leaping import FrogSearch

class MultiModeFrogSearch(FrogSearch):
    def __init__(
        self,
        *limits: object,
        submemeplex: int,
        swap_rate: float,
        switch_rate: float,
        local_search: bool,
        forward_backward: bool,
        **frame: int,
    ) -> None: ...
