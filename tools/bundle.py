"""What build.spec needs beyond PyInstaller's own analysis: trimming, icons, a version and licences."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from engine.version import VERSION

ROOT = Path(__file__).resolve().parents[1]

Entry = tuple[str, str, str]
"""A line of PyInstaller's tables: the name in the bundle, the source path and the kind."""

HIDDEN_MODULES = ["ortools.sat.python.cp_model_helper", "ortools.util.python.sorted_interval_list"]
"""Imported from compiled code."""

EXCLUDED_MODULES = [
    *("Cython", "hypothesis", "mypy", "psutil", "pygments", "pytest", "rich", "setuptools"),
    *("curses", "pydoc_data", "readline", "sqlite3", "tkinter"),
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "OpenGL", "Qml", "Quick")),
]
UNUSED_FILES = re.compile(
    r"pulp/solverdir/.*/"  # PuLP's own CBC
    r"|rapidfuzz/.*_x86_64_v3"  # A second copy, for newer processors
    r"|PySide6/.*plugins/(egldevice|generic|network|tls|wayland-graphics|xcbgl)"
    r"|(qeglfs|qlinuxfb|qminimal|qvkkhr|qvnc|qgtk3|virtualkeyboard|qpdf|qtga|qtiff|qwbmp|opengl32sw)[^/]*$"
    r"|Qt6?(Qml|Quick|VirtualKeyboard|Pdf|EglFS|EglFs|Network)"
    r"|PySide6/.*translations/(?!qtbase_(pt|en))"
)


def own_modules() -> list[str]:
    """Formats, methods and rules are imported by name, which no analysis can follow."""
    paths = [
        path
        for top in ("engine", "gui")
        for path in (ROOT / top).rglob("*")
        if path.suffix in (".py", ".pyx")
    ]
    names = (
        ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths if path.stem != "__main__"
    )
    return sorted(name.removesuffix(".__init__") for name in names)


def own_data() -> list[tuple[str, str]]:
    paths = (path for path in (ROOT / "resources").rglob("*") if path.is_file())
    return [
        (str(path), str(path.parent.relative_to(ROOT)))
        for path in paths
        if path.suffix not in (".py", ".pyc")
    ]


def trimmed(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))]


def without_orphans(binaries: list[Entry]) -> list[Entry]:
    """Drops the Linux system libraries, such as GTK, that only a trimmed plugin needed."""
    if sys.platform != "linux":
        return binaries
    from PyInstaller.depend.bindepend import get_imports

    system = {name for name, source, kind in binaries if kind == "BINARY" and _is_system(source)}
    users = (source for name, source, kind in binaries if name not in system and kind != "SYMLINK")
    needed = {library for source in users for library, _path in get_imports(source)}
    return [entry for entry in binaries if entry[0] not in system - needed]


def _is_system(source: str) -> bool:
    return source.startswith(("/lib", "/usr/lib")) and "libpython" not in source


def strip_symbols(folder: Path) -> None:
    """Only where they take much room: `strip` is known to damage NumPy's libraries."""
    patterns = ("libpython*", "python3*/lib-dynload/*.so", "ortools/.libs/*")
    paths = [path for pattern in patterns for path in folder.glob(pattern) if not path.is_symlink()]
    subprocess.run(["strip", "--strip-unneeded", *paths], check=True)


def icon(folder: Path) -> Path:
    """The program's icon in this system's format, drawn from the one SVG."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources" / "icons" / "horarium.svg"))
    reader.setScaledSize(QSize(256, 256))
    path = folder / ("horarium.icns" if sys.platform == "darwin" else "horarium.ico")
    if not reader.read().save(str(path)):
        raise RuntimeError(f"The icon could not be drawn: {reader.errorString()}")
    return path


def version_resource(program: str) -> object:
    """What Windows shows under a file's Properties. Other systems have no such thing."""
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")[:3]), 0)
    texts = {
        "ProductName": "Horarium",
        "FileDescription": "Horarium",
        "OriginalFilename": f"{program}.exe",
        "FileVersion": VERSION,
        "ProductVersion": VERSION,
    }
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), language])


def write_licences(folder: Path, entries: Iterable[Entry]) -> None:
    """Gathers the licence of every package and system library that has a file in the bundle."""
    shutil.copytree(ROOT / "packaging" / "licences", folder, dirs_exist_ok=True)
    sources = {source for _name, source, kind in entries if source and kind != "SYMLINK"}
    python = Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    texts = {f"Python-{sysconfig.get_python_version()}": [path for path in python if path.is_file()]}
    texts |= _package_licences(set(map(Path, sources))) | _debian_licences(
        sorted(filter(_is_system, sources))
    )
    for owner, paths in texts.items():
        for path in paths:
            (folder / owner).mkdir(exist_ok=True)
            taken = (folder / owner / path.name).exists()
            shutil.copyfile(path, folder / owner / ("-".join(path.parts[-3:]) if taken else path.name))
    with (folder / "README.txt").open("a", encoding="utf-8") as index:
        index.writelines(f"    {owner}\n" for owner in sorted(texts, key=str.lower))


def _package_licences(bundled: set[Path]) -> dict[str, list[Path]]:
    found = {}
    for package in metadata.distributions():
        paths = [Path(str(package.locate_file(file))) for file in package.files or ()]
        if package.name != "horarium" and not bundled.isdisjoint(paths):
            named = (
                path for path in paths if re.match(r"licen[cs]e|copying|notice", path.name, re.IGNORECASE)
            )
            described = [path for path in paths if path.name == "METADATA"]  # It names the licence at least.
            found[f"{package.name}-{package.version}"] = [p for p in named if p.suffix != ".py"] or described
    return found


def _debian_licences(libraries: list[str]) -> dict[str, list[Path]]:
    if not libraries or not shutil.which("dpkg-query"):
        return {}
    patterns = [f"*/{Path(library).name}" for library in libraries]
    listing = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    paths = (Path("/usr/share/doc", line.partition(":")[0], "copyright") for line in listing.splitlines())
    return {path.parent.name: [path] for path in paths if path.is_file()}
