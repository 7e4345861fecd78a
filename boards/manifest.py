"""Freezes the library into MicroPython firmware: include() it from your board's manifest."""

# ruff: noqa: F821

import sys
from pathlib import Path

# A manifest is not told the architecture, but the flags for mpy-cross are on the command line.
has_viper = "-march=" in " ".join(sys.argv)

library = Path("../lib/tlc5916")
files = [
    path.relative_to(library).as_posix()
    for path in sorted(library.rglob("*.py"))
    if has_viper or b"@micropython.viper" not in path.read_bytes()
]
package("tlc5916", files=files, base_path="../lib")
