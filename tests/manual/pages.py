"""The manual's pages, and the blocks that are printed on them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATHS = {path.stem: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
PAGES = {name: path.read_text(encoding="utf-8") for name, path in PATHS.items()}
# The wiring file that a reader of getting-started makes by hand.
STARTED = (ROOT / "boards/pico.py").read_text().replace("# REXT", "REXT")


@dataclass(frozen=True)
class Program:
    """A ```python block, and the ```output block that follows it, if one does."""

    source: str
    output: str | None


def programs(page):
    found = re.finditer(r"(?s)```python\n(.*?)```(?:\s*```output\n(.*?)```)?", PAGES[page])
    return [Program(*each.groups()) for each in found]


def session(page, command):
    """The rest of the line `$ command` in a ```console block, and what that is shown to print."""
    return re.search(rf"(?s)\$ {re.escape(command)} ?(.*?)\n(.*?)(?:```|\$ )", PAGES[page]).groups()


def unwrapped(text):
    return " ".join(text.split())
