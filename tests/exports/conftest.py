import shutil
import subprocess

import pytest

from tests.support.window import window

__all__ = ["window"]


@pytest.fixture
def pdf_pages():
    """The text of each page."""
    if not shutil.which("pdftotext"):
        pytest.skip("poppler's pdftotext is not installed")

    def read(path):
        done = subprocess.run(
            ["pdftotext", "-raw", "-enc", "UTF-8", path, "-"], capture_output=True, check=True
        )
        return done.stdout.decode().split("\f")[:-1]

    return read
