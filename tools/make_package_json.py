"""Writes package.json, the list of files for mip. Run it when lib/ gains or loses one."""

import json
from pathlib import Path

from tlc5916 import __version__
from tlc5916_tools.deploy import payload

ROOT = Path(__file__).resolve().parent.parent


def text() -> str:
    """What package.json should hold."""
    paths = sorted(payload.modules("micropython"))
    urls = ",\n".join(f"    {json.dumps([path.removeprefix('lib/'), path])}" for path in paths)
    return f'{{\n  "urls": [\n{urls}\n  ],\n  "version": "{__version__}"\n}}\n'


if __name__ == "__main__":
    (ROOT / "package.json").write_text(text(), encoding="utf-8", newline="\n")
