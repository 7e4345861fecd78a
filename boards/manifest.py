"""Freezes the library into MicroPython firmware: include() it from your board's manifest."""

# ruff: noqa: F821

import sys
from pathlib import Path

# A manifest is not told the architecture, but the flags for mpy-cross are on the command line.
flags = " ".join(sys.argv)
unbuildable = []
if "-march=armv" not in flags:
    unbuildable.append(b"@micropython.asm_thumb")
if "-march=" not in flags:
    unbuildable += [b"@micropython.viper", b"@micropython.native"]

library = Path("../lib/tlc5916")
files = [
    path.relative_to(library).as_posix()
    for path in sorted(library.rglob("*.py"))
    if not any(line.strip() in unbuildable for line in path.read_bytes().splitlines())
]
package("tlc5916", files=files, base_path="../lib")
