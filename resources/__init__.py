"""Files that ship with the program: icons, translations, samples and the guide."""

from pathlib import Path

FOLDER = Path(__file__).resolve().parent
