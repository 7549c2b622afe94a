"""The `horarium-cli` program: the engine's command line, lent a painter for PDF."""

import sys

from engine.cli import main as cli
from gui.printing import enable_pdf


def main(argv: list[str] | None = None) -> int:
    enable_pdf()
    return cli.main(argv)


if __name__ == "__main__":
    sys.exit(main())
