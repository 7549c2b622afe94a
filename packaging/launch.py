"""The script of both packaged programs. The name that it was started by says which one it is."""

import sys
from pathlib import Path

if "-cli" in Path(sys.argv[0]).name.lower():
    from gui import command_line

    sys.exit(command_line.main())

from gui import main

sys.exit(main.main())
