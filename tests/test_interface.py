"""The public names and signatures, which every later release must keep.

`interface.txt` has a line for each. Add the lines that a new name needs, and never remove one.
"""

import dataclasses
import enum
import inspect
from pathlib import Path

import rcpsp


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    own = [base for base in kind.__mro__ if base.__module__.startswith("rcpsp")]
    names = {field.name for field in fields}.union(*map(vars, own))
    return sorted(name for name in names if not name.startswith("_"))


def describe(name, value):
    if not inspect.isclass(value):
        yield name + (signature(value) if inspect.isfunction(value) else "")
        return
    built = not issubclass(value, enum.Enum) and inspect.isfunction(value.__init__)
    yield name + (signature(value) if built else "")
    for member in members(value):
        attribute = getattr(value, member, None)
        yield f"{name}.{member}" + (signature(attribute) if inspect.isroutine(attribute) else "")


def interface():
    return [
        line
        for module in (rcpsp, rcpsp.solvers)
        for name in sorted(module.__all__)
        for line in describe(f"{module.__name__}.{name}", getattr(module, name))
    ]


def test_the_interface_is_as_pinned():
    assert interface() == Path(__file__).with_name("interface.txt").read_text().splitlines()
