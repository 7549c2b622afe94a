"""Sets Horarium up from locked versions, then runs it. It needs only Python 3.11 and a C compiler.

python run.py                      open the window on the sample school
python run.py test [ARGS]          run the tests; ARGS go to pytest
python run.py lint                 run the linters, the type checker and the layer check
python run.py bench [NAME] [ARGS]  run a benchmark
python run.py build                build dist/Horarium/
python run.py setup                only create .venv and compile the kernels
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
SAMPLE = ROOT / "resources" / "samples" / "school.horarium"
PIP_INSTALL = ("-m", "pip", "install", "--disable-pip-version-check", "--quiet", "--no-deps")
KERNELS_FAILED = (
    "The kernels did not compile, and Horarium cannot run without them. The reason is above.\n"
    "They need a C compiler and Python's headers: build-essential and python3-dev on Debian,\n"
    "the Xcode command line tools on macOS, or the Microsoft C++ Build Tools on Windows."
)


def call(*command: str | Path) -> int:
    path = os.pathsep.join([str(SCRIPTS), os.environ.get("PATH", os.defpath)])  # Some tools call others.
    process = subprocess.Popen(command, cwd=ROOT, env=os.environ | {"PATH": path})
    while True:
        # Ctrl-C reaches the child too, which may still have its best timetable to write.
        with contextlib.suppress(KeyboardInterrupt):
            return process.wait()


def step(news: str, command: Iterable[str | Path], failure: str) -> None:
    print(news, file=sys.stderr, flush=True)
    if call(*command):
        sys.exit(f"\n{failure}")


def engine_files(*endings: str) -> list[Path]:
    return sorted(path for ending in endings for path in (ROOT / "engine").rglob(f"*{ending}"))


def fingerprint(paths: Iterable[Path]) -> str:
    """Of content and place, not of dates, which a checkout or a copy does not keep."""
    digest = hashlib.sha256()
    for path in paths:
        digest.update(os.fsencode(path) + path.read_bytes())
    return digest.hexdigest()


def packages_state() -> str:
    return fingerprint(ROOT / name for name in ("requirements.lock", "pyproject.toml", "setup.py"))


def kernels_state() -> str:
    return fingerprint(engine_files(".pyx", ".pxd", ".pxi", ".h", ".so", ".pyd"))


def remembered(name: str) -> str:
    stamp = VENV / f"{name}.stamp"
    return stamp.read_text(encoding="utf-8") if stamp.is_file() else ""


def remember(name: str, state: str) -> None:
    (VENV / f"{name}.stamp").write_text(state, encoding="utf-8")


def venv_works() -> bool:
    """Its scripts hold absolute paths, so a checkout that was moved needs a new one."""
    if remembered("place") not in ("", str(ROOT)):
        return False
    try:
        return subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0
    except OSError:
        return False


def prepare() -> None:
    if not venv_works():
        step(
            "Creating .venv",
            [sys.executable, "-m", "venv", "--clear", VENV],
            "The virtual environment could not be made. On Debian, install python3-venv.",
        )
    if remembered("packages") != packages_state():
        remember("place", str(ROOT))
        step(
            "Installing the locked packages (a few minutes, the first time)",
            [PYTHON, *PIP_INSTALL, "--requirement", "requirements.lock"],
            "The packages could not be installed. Check the network connection and run this again.",
        )
        install: list[str | Path] = [PYTHON, *PIP_INSTALL, "--no-build-isolation", "--editable", "."]
        step("Installing Horarium and compiling its kernels", install, KERNELS_FAILED)
        remember("packages", packages_state())
        remember("kernels", kernels_state())
    if remembered("kernels") != kernels_state():
        build: list[str | Path] = [PYTHON, "setup.py", "--quiet", "build_ext", "--inplace"]
        step("Compiling the kernels", build, KERNELS_FAILED)
        remember("kernels", kernels_state())
    # Where Python may not cache bytecode by itself, every start would compile the sources again.
    call(PYTHON, "-m", "compileall", "-qq", "engine", "gui")


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def show_sample(_arguments: list[str]) -> int:
    if has_display():
        return call(SCRIPTS / "horarium", "--sample")
    print("There is no display, so the sample school is solved here instead.", file=sys.stderr, flush=True)
    return call(
        SCRIPTS / "horarium-cli", "solve", SAMPLE, "-o", "sample-timetable.xlsx", "--time-limit", "10"
    )


def test(arguments: list[str]) -> int:
    return call(PYTHON, "-m", "pytest", "--numprocesses", "2", "--dist", "worksteal", *arguments)


def lint(_arguments: list[str]) -> int:
    checks: list[list[str | Path]] = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["cython-lint", *engine_files(".pyx", ".pxd", ".pxi")],
        ["mypy"],
        ["lint-imports"],
    ]
    failed = [str(name) for name, *arguments in checks if call(SCRIPTS / name, *arguments)]
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return int(bool(failed))


def bench(arguments: list[str]) -> int:
    return call(PYTHON, "-m", "benchmarks", *arguments)


def build(arguments: list[str]) -> int:
    return call(PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *arguments, "build.spec")


COMMANDS: dict[str, Callable[[list[str]], int]] = {
    "": show_sample,
    "test": test,
    "lint": lint,
    "bench": bench,
    "build": build,
    "setup": lambda _arguments: 0,
}


def main(argv: list[str]) -> int:
    name, *arguments = argv or [""]
    if name not in COMMANDS:
        print(__doc__)
        return 0 if name in ("-h", "--help") else 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Horarium needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    prepare()
    return COMMANDS[name](arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
