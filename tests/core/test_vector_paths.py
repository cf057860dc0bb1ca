"""SSE2 and NEON against the portable path. NEON runs under qemu-user where it is not native."""

import shutil
import subprocess
from pathlib import Path

import pytest

import rcpsp

SOURCE = Path(__file__).with_name("vector_paths.c")


def run(folder, compiler, *flags, emulator=()):
    for program in (compiler, *emulator):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    binary = folder / "vector_paths"
    include = f"-I{Path(rcpsp.__file__).with_name('_core') / 'profile'}"
    subprocess.run([compiler, "-O2", include, *flags, SOURCE, "-o", binary], check=True)
    return subprocess.run(
        [*emulator, binary], check=True, capture_output=True, text=True
    ).stdout.split()


@pytest.fixture(scope="module")
def portable(tmp_path_factory):
    path, digest = run(tmp_path_factory.mktemp("portable"), "cc", "-DRCPSP_PORTABLE")
    assert path == "portable"
    return digest


def test_the_native_path_gives_the_portable_results(tmp_path, portable):
    assert run(tmp_path, "cc")[1] == portable


def test_neon_gives_the_portable_results(tmp_path, portable):
    outcome = run(tmp_path, "aarch64-linux-gnu-gcc", "-static", emulator=["qemu-aarch64"])
    assert outcome == ["NEON", portable]
