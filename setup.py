"""Builds the Cython modules. Everything else is in pyproject.toml.

RCPSP_PORTABLE=1 builds without vector instructions; RCPSP_SANITIZE=1 builds with bounds checks,
AddressSanitizer and UBSan.
"""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CORE = Path("rcpsp/_core")
PORTABLE = os.environ.get("RCPSP_PORTABLE") == "1"
SANITIZE = os.environ.get("RCPSP_SANITIZE") == "1"

if sysconfig.get_config_var("Py_GIL_DISABLED"):
    sys.exit("rcpsp is an abi3 extension, which free-threaded Python cannot load")

macros = [("Py_LIMITED_API", "0x030B0000")]
macros += [("RCPSP_PORTABLE", "1")] * PORTABLE + [("RCPSP_SANITIZE", "1")] * SANITIZE

if sys.platform == "win32":
    flags = ["/O2"]
elif SANITIZE:
    flags = ["-O1", "-g", "-fno-wrapv", "-fsanitize=address,undefined,float-cast-overflow"]
    flags += ["-fno-sanitize-recover=all"]
else:
    # Fused multiply-adds round differently, and a seed must give one schedule on every CPU.
    flags = ["-O3", "-g0", "-fno-wrapv", "-ffp-contract=off"]

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[CORE.as_posix()],
        depends=[header.as_posix() for header in sorted(CORE.rglob("*.h"))],
        define_macros=macros,
        extra_compile_args=flags,
        extra_link_args=flags if SANITIZE else [],
        py_limited_api=True,
    )
    for source in sorted(CORE.rglob("*.pyx"))
]

# Each variant has its own folder, so that one never reuses another's objects.
build = "build/" + ("sanitize" if SANITIZE else "portable" if PORTABLE else "native")
if __name__ == "__main__":  # Cython's processes may import this file
    setup(
        ext_modules=cythonize(
            extensions,
            build_dir=build,
            nthreads=os.cpu_count() if sys.platform == "linux" else 0,
            compiler_directives={
                "language_level": 3,
                "boundscheck": SANITIZE,
                "initializedcheck": SANITIZE,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
            },
        ),
        options={
            "build": {"build_base": build},
            "build_ext": {"parallel": os.cpu_count()},
            "bdist_wheel": {"py_limited_api": "cp311"},
        },
    )
