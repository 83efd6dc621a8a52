"""Lets these examples run where the package is not installed. With it installed, write `from csiloop import wire`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent.parent / "python"))

try:
    from csiloop.wire import *  # noqa: F403
except ImportError as problem:
    sys.exit(f"cannot import csiloop.wire: {problem}")
