"""The `rcpsp` command. This module imports little, so that Ctrl-C is in hand from the start."""

import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rcpsp._version import __version__

__all__ = ["main"]

INTERRUPTED = 128 + signal.SIGINT
"""The exit status that shells give to a command ended by Ctrl-C."""


def main(arguments: Sequence[str] | None = None) -> None:
    given = sys.argv[1:] if arguments is None else list(arguments)
    try:
        with _ending_on_interrupt():
            if given == ["--version"]:  # which needs none of the commands
                print(version_line())
                sys.exit(0)
            from rcpsp.cli.app import build, run

            app = build(given)
        run(app, arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def version_line() -> str:
    from rcpsp._core import VECTOR_PATH

    return f"rcpsp {__version__} (vector path: {VECTOR_PATH})"


@contextmanager
def _ending_on_interrupt() -> Iterator[None]:
    """Ctrl-C ends the process. Raised inside an import, it can be lost or become an ImportError."""
    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    try:
        if ours:
            signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    except ValueError:  # off the main thread
        ours = False
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
