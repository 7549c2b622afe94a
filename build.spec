"""PyInstaller's recipe for dist/Horarium/: one folder that two programs share. See docs/packaging.md."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_dynamic_libs

sys.path.insert(0, CONF["specpath"])

from tools import bundle

LINUX = sys.platform == "linux"
# Each program holds all the Python code. Only where having a console is fixed at building must there be two.
PROGRAMS = ["horarium"] if LINUX else ["horarium", "horarium-cli"]

analysis = Analysis(
    ["packaging/launch.py"],
    pathex=[str(bundle.ROOT)],
    hiddenimports=bundle.own_modules() + bundle.HIDDEN_MODULES,
    excludes=bundle.EXCLUDED_MODULES,
    datas=bundle.own_data(),
    # On Windows, OR-Tools loads its libraries by path.
    binaries=collect_dynamic_libs("ortools"),
)
binaries = bundle.without_orphans(bundle.trimmed(analysis.binaries))
datas = bundle.trimmed(analysis.datas)
archive = PYZ(analysis.pure)
icon = bundle.icon(Path(CONF["workpath"]))


def program(name):
    return EXE(
        archive,
        analysis.scripts,
        name=name,
        exclude_binaries=True,
        console=name.endswith("-cli"),
        icon=None if LINUX else str(icon),
        version=bundle.version_resource(name),
        upx=False,
    )


folder = Path(COLLECT(*map(program, PROGRAMS), binaries, datas, name="Horarium", upx=False).name)
if LINUX:
    (folder / "horarium-cli").symlink_to("horarium")
    bundle.strip_symbols(folder / "_internal")
bundle.write_licences(folder / "licences", [*analysis.scripts, *analysis.pure, *binaries, *datas])
(folder / icon.name).write_bytes(icon.read_bytes())
