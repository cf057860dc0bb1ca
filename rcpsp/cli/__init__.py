"""The `rcpsp` command."""

from rcpsp.cli.app import main

__all__ = ["main"]
