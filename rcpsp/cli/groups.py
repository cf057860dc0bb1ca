"""Options that several commands share, declared once as the fields of a dataclass."""

import dataclasses
import inspect
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from rcpsp.cli.terminal import Exit


def flattened(command: Callable[..., Exit]) -> Callable[..., None]:
    """`command` as Typer wants it: with the fields in place of each parameter of a dataclass."""
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if dataclasses.is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            flat += inspect.signature(groups[name]).parameters.values()
        else:
            flat.append(parameter)

    @wraps(command)
    def run(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(*(values.pop(field.name) for field in dataclasses.fields(group)))
        status = command(**values)
        sys.stdout.flush()  # here, Typer deals quietly with a reader that has left
        raise typer.Exit(status)

    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in flat])
    run.__signature__ = signature  # type: ignore[attr-defined]
    return run
