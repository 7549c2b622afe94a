"""Compiles the kernels. Everything else about the package is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("HORARIUM_CHECKED_BUILD") == "1"
"""Builds with bounds checks and AddressSanitizer (GCC or Clang), for testing only."""

SANITIZE = ["-fsanitize=address", "-fno-omit-frame-pointer", "-g", "-O1"] if CHECKED else []
OPTIMIZE = ["/O2"] if sys.platform == "win32" else ["-O2", "-g0"]

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        extra_compile_args=OPTIMIZE + SANITIZE,
        extra_link_args=SANITIZE,
    )
    for source in sorted(Path("engine").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": str(os.cpu_count() or 1)}},
)
