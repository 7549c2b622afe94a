import itertools

import pytest

import engine
from benchmarks import fet_cl


@pytest.fixture
def opened(tmp_path):
    """Opens a text as a file."""
    numbers = itertools.count()

    def load(text, ending=".xml", encoding="utf-8", **options):
        path = tmp_path / f"given{next(numbers)}{ending}"
        path.write_bytes(text.encode(encoding))
        return engine.load(path, **options)

    return load


@pytest.fixture
def saved(tmp_path):
    """Saves a project, and gives the file and the warnings as one text."""
    numbers = itertools.count()

    def save(project, ending, **options):
        path = tmp_path / f"saved{next(numbers)}{ending}"
        return path, " ".join(notice.message for notice in engine.save(project, path, **options))

    return save


@pytest.fixture
def fet_accepts():
    if not fet_cl.PROGRAM:
        pytest.skip("fet-cl is not installed")
    return lambda path: fet_cl.succeeded(fet_cl.judge(path))
