"""Measurements of speed and quality. Each module runs with `python run.py bench NAME`."""

from pathlib import Path

PUBLIC_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
"""Other people's benchmark files. They may not be redistributed, and so lie beside the checkout."""
