"""Tries Horarium as a user gets it: `python -m tools.try_release bundle|wheel|git|windows`.

bundle   runs dist/Horarium from a copy in a folder with spaces and accents, with no Python on the path
wheel    builds a wheel from the source archive, installs it in a new environment and runs it there
git      the same, installing the last commit from this repository's file URL
windows  asks pip for a Windows wheel of every locked package
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from packaging.requirements import Requirement

from run import ROOT, SAMPLE
from tools.bundle import own_data

MOST_MEGABYTES = 300
WINDOWS_PYTHONS = ("3.11", "3.12", "3.13")
CALENDAR = (
    "--option",
    "from=2027-02-01",
    "--option",
    "until=2027-07-02",
    "--option",
    "time-zone=America/Sao_Paulo",
)
KEPT_VARIABLES = ("SYSTEMROOT", "WINDIR", "USERPROFILE", "APPDATA", "LOCALAPPDATA")
"""What Windows itself needs."""


def check_contents(home: Path) -> Path:
    """Looks for every resource and kernel of the checkout, and gives the folder of samples."""
    kernels = (path.with_suffix(EXTENSION_SUFFIXES[0]) for path in (ROOT / "engine").rglob("*.pyx"))
    wanted = [*kernels, *(Path(source) for source, _folder in own_data())]
    if missing := [str(name) for path in wanted if not (home / (name := path.relative_to(ROOT))).is_file()]:
        sys.exit(f"Left out: {', '.join(missing)}")
    return home / "resources" / "samples"


def exercise(programs: Path, scratch: Path) -> None:
    """Runs both programs far from the checkout, with nothing of this environment."""
    environment = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
    environment |= dict.fromkeys(("PATH", "HOME", "TEMP", "TMPDIR"), str(scratch))
    environment["QT_QPA_PLATFORM"] = "offscreen"

    def run(program: str, *arguments: str) -> bytes:
        print(program, *arguments, flush=True)
        command = [str(programs / program), *arguments]
        return subprocess.check_output(command, cwd=scratch, env=environment, timeout=300)

    samples = check_contents(next(scratch.rglob("resources/samples")).parents[1])
    shutil.copyfile(SAMPLE, scratch / "escola.horarium")
    run("horarium", "--self-test")
    solved = json.loads(
        run("horarium-cli", "solve", "escola.horarium", "-o", "horário.xlsx", "--first", "--json")
    )
    checked = json.loads(run("horarium-cli", "check", "horário.xlsx", "--json"))
    if (checked["hard"], checked["soft"]) != (0, solved["soft"]):
        sys.exit("The workbook does not hold the timetable that was solved.")
    for ending in ("pdf", "html", "fet", "horarium"):
        run("horarium-cli", "convert", "horário.xlsx", f"horário.{ending}")
    run("horarium-cli", "convert", "horário.horarium", "agendas.zip", "--to", "calendar", *CALENDAR)
    run("horarium-cli", "solve", str(samples / "university-term.horarium"), "-o", "term.xml", "--first")
    # Between them, these two need both integer solvers and the graph partitioner.
    run("horarium-cli", "bound", "escola.horarium", "--time-limit", "5")
    run(
        "horarium-cli",
        "bound",
        str(samples / "curricula.ectt"),
        "--method",
        "c-partition",
        "--time-limit",
        "5",
    )
    if b"regra" not in run("horarium-cli", "check", "horário.horarium", "--lang", "pt-BR"):
        sys.exit("The translations are missing.")


def bundle(scratch: Path) -> None:
    copy = shutil.copytree(ROOT / "dist" / "Horarium", scratch / "Horarium", symlinks=True)
    megabytes = sum(path.lstat().st_size for path in copy.rglob("*")) / 1e6
    print(f"The bundle takes {megabytes:.0f} MB.", flush=True)
    if sys.platform == "linux" and megabytes > MOST_MEGABYTES:
        sys.exit(f"That is more than {MOST_MEGABYTES} MB.")
    exercise(copy, scratch)


def install(source: str, scratch: Path) -> None:
    scripts = scratch / "venv" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
    pip = [str(scripts / "python"), "-m", "pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, source], cwd=scratch, check=True)
    exercise(scripts, scratch)


def wheel(scratch: Path) -> None:
    """By way of the source archive, so that a file missing from that shows too."""
    archive = "import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])"
    subprocess.run([sys.executable, "-c", archive, scratch], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps"]
    subprocess.run([*pip, str(next(scratch.glob("*.tar.gz")))], cwd=scratch, check=True)
    install(str(next(scratch.glob("*.whl"))), scratch)


def git(scratch: Path) -> None:
    install(f"git+{ROOT.as_uri()}", scratch)


def windows(scratch: Path) -> None:
    """pip judges markers by the running system, so they are judged here instead."""
    locked = [*map(Requirement, (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines())]
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary", ":all:"]
    for python in WINDOWS_PYTHONS:
        system = {"sys_platform": "win32", "python_version": python, "python_full_version": f"{python}.0"}
        needed = [
            f"{one.name}{one.specifier}" for one in locked if not one.marker or one.marker.evaluate(system)
        ]
        target = ["--platform", "win_amd64", "--python-version", python]
        subprocess.run([*pip, *target, *needed], cwd=scratch, check=True)
        print(f"All {len(needed)} packages have a Windows wheel for Python {python}.", flush=True)


TRIALS: dict[str, Callable[[Path], None]] = {trial.__name__: trial for trial in (bundle, wheel, git, windows)}


def main(argv: list[str]) -> int:
    if not argv or not set(argv) <= TRIALS.keys():
        print(__doc__)
        return 2
    for name in argv:
        with tempfile.TemporaryDirectory(prefix="Escola São João ") as scratch:
            try:
                TRIALS[name](Path(scratch))
            except subprocess.CalledProcessError as error:
                sys.exit(f"{name}: {Path(error.cmd[0]).name} failed with status {error.returncode}.")
        print(f"{name}: in order", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
