"""Runs FET's own program, as the peer to race and as the judge of timetables."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

PROGRAM = shutil.which("fet-cl")
EXAMPLES = Path("/usr/share/doc/fet-data/examples")
"""Where Debian's `fet-data` puts them."""
_PAGES = (
    "conflicts sstatistics sxml sdayshorizontal sdaysvertical stimehorizontal stimevertical ssubgroups "
    "sgroups syears steachers steachersfreeperiods srooms ssubjects sactivitytags sactivities"
)
QUIET = ("--htmllevel=0", *(f"--writetimetable{page}=false" for page in _PAGES.split()))
"""With these it writes no web pages, so that its time is spent on solving."""


class Finished(NamedTuple):
    output: str
    seconds: float
    megabytes: float | None
    """Its peak memory, where the system tells."""


def official_files(folder: Path = EXAMPLES) -> list[Path]:
    return sorted(folder.glob("FET-[56]-official/**/*.fet"), key=str)


def timed(command: Sequence[str], limit: float) -> Finished:
    """Kills the command at the limit, since fet-cl may run on past its own."""
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT)
        killer = threading.Timer(limit, process.kill)
        killer.start()
        megabytes = None
        if sys.platform == "linux":
            try:
                _pid, status, usage = os.wait4(process.pid, 0)
                process.returncode, megabytes = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024
            except ChildProcessError:  # Killing it may collect it too.
                pass
        process.wait()
        seconds = time.perf_counter() - began
        killer.cancel()
        output.seek(0)
        return Finished(output.read().decode(errors="replace"), seconds, megabytes)


def generate(file: Path, folder: Path, limit: float, seed: int | None = None) -> Finished:
    """With no seed, it takes one from the clock."""
    command = [PROGRAM or "fet-cl", f"--inputfile={file}", f"--outputdir={folder}", *QUIET]
    if seed is not None:
        command += [f"--randomseeds{part}={seed + part}" for part in (10, 11, 12, 20, 21, 22)]
    return timed(command, limit)


def succeeded(run: Finished) -> bool:
    return "Simulation successful" in run.output or "Generation successful" in run.output


def timetable_in(folder: Path) -> Path | None:
    """The copy of its input that a successful run leaves, with every activity locked."""
    return next(folder.rglob("*_data_and_timetable.fet"), None)


def accepts_hard_rules(file: Path) -> bool:
    """It breaks a soft constraint only by chance, even for a pinned activity, so these are set to 0%."""
    relaxed = re.sub(rb"(<Weight_Percentage>)(?!100\b)[\d.]+", rb"\g<1>0", file.read_bytes())
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, file.name)).write_bytes(relaxed)
        return succeeded(judge(copy))


def judge(file: Path, limit: float = 30) -> Finished:
    """With every activity pinned, it succeeds only if no hard constraint is broken."""
    with tempfile.TemporaryDirectory() as folder:
        return generate(file, Path(folder), limit, seed=0)
