"""The script of the packaged `horarium`."""

import sys

from gui.main import main

sys.exit(main())
