"""Optional dependencies, with a message that says how to install a missing one."""

import importlib


class MissingExtraError(ImportError):
    """A feature needs an extra that is not installed."""


def require(module: str, *, extra: str, purpose: str) -> None:
    """Raise unless `module`, which `extra` installs, can be imported."""
    try:
        importlib.import_module(module)
    except ImportError as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # how pybind11's modules report Ctrl-C
            raise KeyboardInterrupt from None
        raise MissingExtraError(
            f"{purpose} needs the '{extra}' extra ({module} cannot be imported). "
            f'Install it from your clone of rcpsp with: pip install ".[{extra}]"'
        ) from error
