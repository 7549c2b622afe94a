"""`python -m engine.cli`, and the script of the packaged `horarium-cli`."""

import sys

from engine.cli.main import main

sys.exit(main())
