"""Measurements of speed and quality. Each module runs with `python run.py bench NAME`."""
