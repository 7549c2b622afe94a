"""`python -m engine.cli`: all of `horarium-cli` but PDF, which needs Qt."""

import sys

from engine.cli.main import main

sys.exit(main())
