"""Writes package.json, the list of files for mip. Run it when lib/ gains or loses one."""

import json
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def text() -> str:
    """What package.json should hold."""
    paths = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("lib/tlc5916/**/*.py"))
    urls = ",\n".join(f"    {json.dumps([path.removeprefix('lib/'), path])}" for path in paths)
    package = (ROOT / "lib/tlc5916/__init__.py").read_text(encoding="utf-8")
    version = re.findall(r'^__version__ = (".+")', package, re.MULTILINE)[0]
    return f'{{\n  "urls": [\n{urls}\n  ],\n  "version": {version}\n}}\n'


if __name__ == "__main__":
    (ROOT / "package.json").write_text(text(), encoding="utf-8", newline="\n")
