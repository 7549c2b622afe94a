"""Runs a benchmark by name. With none, it lists them and runs the one for schools."""

import ast
import importlib
import sys
from pathlib import Path

DEFAULT = "schools"


def summaries() -> dict[str, str]:
    """Each module that has a `main`, with its first line. They are read, as importing them all is slow."""
    found = {}
    for path in sorted(Path(__file__).parent.glob("[!_]*.py")):
        module = ast.parse(path.read_bytes())
        if any(isinstance(node, ast.FunctionDef) and node.name == "main" for node in module.body):
            found[path.stem] = (ast.get_docstring(module) or "").partition("\n")[0]
    return found


def main(argv: list[str]) -> int:
    known = summaries()
    name = argv[0].replace("-", "_") if argv else DEFAULT
    if not argv or name not in known:
        print("python run.py bench NAME [ARGS]\n")
        print(*(f"  {other:<18} {summary}" for other, summary in known.items()), "", sep="\n", flush=True)
    if name not in known:
        return 0 if name in ("_h", "__help") else 2
    status: int = importlib.import_module(f"benchmarks.{name}").main(argv[1:])
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
