"""import-linter's layers contract, taught to see the compiled kernels.

The linter reads only `.py` files. It would miss what a kernel imports, and take an import of a kernel
for one of the package `engine`, which imports everything.
"""

import re
from pathlib import Path
from typing import Any

from grimp import ImportGraph
from importlinter import ContractCheck
from importlinter.contracts.layers import LayersContract

PACKAGE = "engine"
IMPORT = re.compile(r"\s*(?:from\s+([\w.]+)\s+c?import\s+\(?(\w*)|c?import\s+([\w.]+))")


class LayersWithKernels(LayersContract):
    def check(self, graph: ImportGraph, verbose: bool, **options: Any) -> ContractCheck:
        add_kernels(graph, Path(__file__).resolve().parents[1])
        return super().check(graph, verbose, **options)


def add_kernels(graph: ImportGraph, root: Path) -> None:
    sources = {
        path: ".".join(path.relative_to(root).with_suffix("").parts)
        for ending in ("pyx", "pxd")
        for path in (root / PACKAGE).rglob(f"*.{ending}")
    }
    for kernel in sources.values():
        graph.add_module(kernel)
    modules = graph.modules

    def add(importer: str, number: int, line: str, otherwise: str = "") -> None:
        found = IMPORT.match(line)
        names = (f"{found[1]}.{found[2]}", found[1], found[3]) if found else ()
        imported = next((name for name in names if name in modules), otherwise)
        if imported and imported != importer:
            graph.add_import(importer=importer, imported=imported, line_number=number, line_contents=line)

    for importer in graph.find_modules_that_directly_import(PACKAGE):
        details = graph.get_import_details(importer=importer, imported=PACKAGE)
        graph.remove_import(importer=importer, imported=PACKAGE)
        for detail in details:
            line = detail["line_contents"]
            # In `from engine import limits, load`, the first name is not the one that was meant.
            whole = re.match(rf"\s*from\s+{PACKAGE}\s", line)
            add(importer, detail["line_number"], f"import {PACKAGE}" if whole else line, otherwise=PACKAGE)
    for path, kernel in sources.items():
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            add(kernel, number, line)
