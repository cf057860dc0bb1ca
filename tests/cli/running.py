"""Ways to run the command: in this process, or as a user does."""

import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple

import pytest

from rcpsp.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """Standard output with each run of spaces as one."""
        return [" ".join(line.split()) for line in self.out.splitlines()]

    def refused(self, message):
        return (self.status, self.out) == (2, "") and message in self.err


def run_here(capsys, line, *more):
    with pytest.raises(SystemExit) as stop:
        main([*line.split(), *map(str, more)])
    return Ran(stop.value.code, *capsys.readouterr())


@contextmanager
def started(module, line, *more, **options):
    """`python -m module`, killed at the end if it still runs."""
    command = [sys.executable, "-m", module, *line.split(), *map(str, more)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **streams | options) as process:
        try:
            yield process
        finally:
            process.kill()


posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and terminals")
