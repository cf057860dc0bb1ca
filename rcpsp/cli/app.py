"""The commands put together, and the one place where errors become exit statuses."""

import importlib
import io
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from rcpsp._extras import MissingExtraError
from rcpsp.cli import version_line
from rcpsp.cli.groups import flattened
from rcpsp.cli.terminal import Exit, show_warning, tell
from rcpsp.io import InputWarning
from rcpsp.model import InputError

COMMANDS = ("solve", "tradeoff", "check", "convert", "bench")
"""Each is a function in the module of the same name."""


def build(arguments: Sequence[str]) -> typer.Typer:
    """The application. If `arguments` name a command, the others are not imported."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        app.command()(flattened(getattr(importlib.import_module(f"rcpsp.cli.{name}"), name)))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(version_line())
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, help="Show the version and the vector path."
        ),
    ] = False,
) -> None:
    """Schedule projects whose resources are limited.

    Exit status: 0 for a schedule (or a valid one), 1 for none (or an invalid one), 2 for bad input.
    """


def run(app: typer.Typer, arguments: Sequence[str] | None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the terminal cannot encode
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = show_warning
        try:
            app(arguments, prog_name="rcpsp")
        except (InputError, MissingExtraError) as error:
            tell(f"error: {error}")
            sys.exit(Exit.BAD_INPUT)
        except (OSError, MemoryError) as error:
            tell(f"error: {str(error) or 'there is not enough memory'}")
            sys.exit(Exit.BAD_INPUT)
