"""The error that all bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause.

    `activity` is the id of the activity at fault, if there is one, so that a reader can add the
    line or row that it came from.
    """

    def __init__(self, message: str, activity: str | None = None) -> None:
        super().__init__(message)
        self.activity = activity
