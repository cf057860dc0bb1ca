"""What `import rcpsp` and the command load, and Ctrl-C while they load it."""

import ast
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

import rcpsp
from tests.cli.running import posix_only


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def loaded_by(code):
    ran = python(f"import atexit, sys\natexit.register(lambda: print(*sys.modules))\n{code}")
    assert (ran.returncode, ran.stderr) == (0, "")
    return set(ran.stdout.split())


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import rcpsp", "numpy rcpsp.model"),
        ("from rcpsp import Project, solve", "rcpsp.io rcpsp.report rcpsp.batch rich ortools"),
        ("from rcpsp.cli import main; main(['--version'])", "typer rich rcpsp.model"),
        (
            "from rcpsp.cli import main; main(['-h'])",
            "matplotlib openpyxl distributed jpype",
        ),
        ("from rcpsp.cli import main; main(['solve', '-h'])", "rcpsp.batch multiprocessing"),
    ],
)
def test_only_what_is_used_is_imported(code, unwanted):
    assert loaded_by(code).isdisjoint(unwanted.split())


def test_submodules_and_dir_work_before_any_other_use():
    code = "import rcpsp; assert {*rcpsp.__all__} <= {*dir(rcpsp)}; rcpsp.solvers.GA; rcpsp.io.read"
    assert "rcpsp.solvers" in loaded_by(code)


def test_type_checkers_see_the_same_names_as_programs():
    tree = ast.parse(Path(rcpsp.__file__).read_text())
    declared = {
        alias.name: getattr(importlib.import_module(node.module), alias.name)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("rcpsp")
        for alias in node.names
    }
    assert declared == {name: getattr(rcpsp, name) for name in rcpsp.__all__}


@pytest.mark.parametrize("name", ["Projekt", "__main__", "", "io.files"])
def test_an_unknown_name_is_an_attribute_error(name):
    assert not hasattr(rcpsp, name)


@posix_only
@pytest.mark.parametrize("module", ["typer", "numpy", "rcpsp.solving"])
def test_ctrl_c_during_an_import_ends_the_command_quietly(module):
    ran = python(
        f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
def interrupt(event, arguments):
    if event == "import" and arguments[0] == {module!r}:
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
from rcpsp.cli import main
main(["solve", "absent.csv"])
"""
    )
    assert (ran.returncode, ran.stdout, ran.stderr) == (130, "", "")
