"""Reading a benchmark file line by line."""

from rcpsp.io.benchmarks.jobs import whole_numbers
from rcpsp.model import InputError


class Lines:
    """The lines that are not blank, taken in order. `number` is that of the last one taken."""

    def __init__(self, text: str) -> None:
        self._left = [pair for pair in enumerate(text.split("\n"), 1) if pair[1].strip(" \t\r\x1a")]
        self._left.reverse()
        self.number = 1

    def __len__(self) -> int:
        return len(self._left)

    def take(self, what: str) -> str:
        if not self._left:
            raise self.error(f"the file ends too soon, before {what}")
        self.number, content = self._left.pop()
        return content

    def numbers(self, what: str, *counts: int) -> list[int]:
        numbers = whole_numbers(self.take(what), self.number)
        if len(numbers) not in counts:
            raise self.error(f"expected {counts[0]} numbers for {what}, not {len(numbers)}")
        return numbers

    def error(self, fault: str) -> InputError:
        return InputError(f"line {self.number}: {fault}")
