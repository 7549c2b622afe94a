"""The layers contract follows imports into and out of compiled kernels."""

import pytest
from grimp import ImportGraph

from tools.layers import add_kernels


@pytest.fixture
def imports(tmp_path):
    """What a Python module and a kernel import, given a line of each that the linter misreads or skips."""

    def of(python, cython=""):
        (tmp_path / "engine").mkdir()
        (tmp_path / "engine" / "fast.pyx").write_text(cython, encoding="utf-8")
        graph = ImportGraph()
        for module in ("engine.api", "engine.limits"):
            graph.add_module(module)
        graph.add_import(importer="engine.slow", imported="engine", line_number=1, line_contents=python)
        add_kernels(graph, tmp_path)
        return [graph.find_modules_directly_imported_by(f"engine.{name}") for name in ("slow", "fast")]

    return of


def test_an_import_of_a_kernel_points_at_the_kernel(imports):
    assert imports("from engine.fast import State") == [{"engine.fast"}, set()]


@pytest.mark.parametrize("line", ["import engine", "from engine import limits, load", "from . import load"])
def test_a_true_import_of_the_package_stays(imports, line):
    assert imports(line)[0] == {"engine"}


@pytest.mark.parametrize(
    "line", ["from engine.api cimport load", "from engine import api", "    import engine.api"]
)
def test_what_a_kernel_imports_is_seen(imports, line):
    assert imports("import engine", f"from libc.math cimport exp\n{line}")[1] == {"engine.api"}
