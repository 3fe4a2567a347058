"""Plain programs to time against, from a folder `shared` beside the checkout if there is one."""

import importlib
import sys
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "yardstick"


def yardstick(name: str) -> Any:
    """Its module, or None."""
    if not FOLDER.is_dir():
        print(f"There is no folder {FOLDER}, so the yardstick is not timed.")
        return None
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(FOLDER))
    return importlib.import_module(name)
