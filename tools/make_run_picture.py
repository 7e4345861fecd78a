"""Makes docs/run.png: runs examples under `tlc5916 run`, and paints what the terminal is left with.

python tools/make_run_picture.py
"""

import os
import re
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from unittest import mock

from matplotlib import get_data_path
from PIL import Image, ImageDraw, ImageFont
from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

from tlc5916_tools import cli

ROOT = Path(__file__).resolve().parent.parent
COLUMNS = [
    [
        "examples/find_fault.py --fault 5:open --seconds 1.5",
        "examples/thermometer.py --rext 1k --seconds 1",
    ],
    ["examples/rainbow.py --rext 1k --seconds 0.2", "examples/scroll.py --rext 1k --seconds 0.6"],
]
CELL = 14, 28  # pixels
PAPER, INK = (18, 18, 18), (225, 225, 225)
FONT = ImageFont.truetype(Path(get_data_path(), "fonts/ttf/DejaVuSansMono.ttf"), 23)
# A font's blocks leave gaps. These are (top, bottom) in halves of a cell.
BLOCKS = {"█": (0, 2), "▀": (0, 1), "▄": (1, 2)}


def terminal(arguments: list[str], **environment: str) -> list[Text]:
    """The lines on a terminal after `tlc5916 run` with these arguments."""
    settings = {"TTY_COMPATIBLE": "1", "TERM": "xterm", "COLORTERM": "truecolor", "NO_COLOR": ""}
    settings |= {"COLUMNS": "80", "LINES": "50"}
    with mock.patch.dict(os.environ, settings | environment), redirect_stdout(StringIO()) as output:
        if status := cli.main(["run", str(ROOT / arguments[0]), *arguments[1:]]):
            raise RuntimeError(f"{arguments[0]} ended with status {status}")
    lines = [""]
    for part in re.split(r"(\n|\x1b\[[12][AK])", output.getvalue().replace("\r", "")):
        if part == "\n":
            lines.append("")
        elif part == "\x1b[1A":  # up
            lines.pop()
        elif part == "\x1b[2K":  # erase
            lines[-1] = ""
        else:
            lines[-1] += part
    return [Text.from_ansi(line) for line in lines]


def paint(draw: ImageDraw.ImageDraw, column: int, row: int, line: Text) -> None:
    """Paint one line of text from that cell on."""
    console, (width, height) = Console(), CELL
    for offset, character in enumerate(line.plain):
        style = line.get_style_at_offset(console, offset)
        x, y = (column + offset) * width, row * height
        if style.bgcolor:
            draw.rectangle((x, y, x + width - 1, y + height - 1), style.bgcolor.get_truecolor())
        ink = (
            style.color.get_truecolor(MONOKAI)
            if style.color and not style.color.is_default
            else INK
        )
        if character in BLOCKS:
            top, bottom = (y + halves * height // 2 for halves in BLOCKS[character])
            draw.rectangle((x, top, x + width - 1, bottom - 1), ink)
        else:
            draw.text((x, y), character, ink, FONT)


def main() -> None:
    """Write the picture."""
    columns = []
    for commands in COLUMNS:
        lines = []
        for command in commands:
            lines += [Text(f"$ tlc5916 run {command}", "#8fd18f"), *terminal(command.split())]
        columns.append(lines)
    widths = [max(map(len, lines)) + 3 for lines in columns]
    size = (sum(widths) + 1) * CELL[0], (max(map(len, columns)) + 1) * CELL[1]
    image = Image.new("RGB", size, PAPER)
    draw = ImageDraw.Draw(image)
    for n, lines in enumerate(columns):
        for row, line in enumerate(lines):
            paint(draw, 2 + sum(widths[:n]), 1 + row, line)
    image.save(ROOT / "docs/run.png", optimize=True)


if __name__ == "__main__":
    main()
