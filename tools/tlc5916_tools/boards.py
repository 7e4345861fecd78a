"""The wiring files in boards/, and which of them suits an attached board."""

import re
from dataclasses import dataclass
from pathlib import Path

WIRING_FILE = "tlc5916_wiring.py"

_INSTALLED = Path(__file__).with_name("board_files")  # where setup.py puts boards/
FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).resolve().parents[2] / "boards"

# MicroPython's name for the board, or CircuitPython's board ID. Another board with the same chip
# is never guessed: these pins may drive its display or its radio.
_MODELS = {
    "pico": r"Raspberry Pi Pico|raspberry_pi_pico",
    "pico_w": r"Raspberry Pi Pico W|raspberry_pi_pico_w",
    "pico2": r"Raspberry Pi Pico ?2( W)?|raspberry_pi_pico2(_w)?",
    "feather_rp2040": r"Adafruit Feather RP2040|adafruit_feather_rp2040",
    "qtpy_rp2040": r"Adafruit QT Py RP2040|adafruit_qtpy_rp2040",
    "esp32": r"(Generic )?ESP32 module|espressif_esp32_devkitc_v4_\w+",
    "esp32_s2": r"(Generic )?ESP32S2 module|espressif_esp32s2_devkit\w+",
    "esp32_s3": r"(Generic )?ESP32S3 module|espressif_esp32s3_devkit[cm]_1_n\d+(r\d+)?",
    "esp32_c3": r"(Generic )?ESP32C3 module|espressif_esp32c3_devkit\w+",
    "esp32_c6": r"(Generic )?ESP32C6 module|espressif_esp32c6_devkit\w+",
}
# What else people call them, in lower case and without punctuation.
_ALIASES = {
    "pico": r"(rpi|pi)pico",
    "pico_w": r"(rpi|pi)picow",
    "pico2": r"(raspberrypi|rpi|pi)?pico2w?",
    "raspberry_pi": r"raspi|r?pi",
}


@dataclass(frozen=True)
class Board:
    """A wiring file. `gpios` and `labels` go by the chip's pin names, such as "CLK"."""

    name: str
    title: str
    gpios: dict[str, int]
    labels: dict[str, str]
    source: bytes


def every() -> list[Board]:
    """All the boards, by name."""
    return [_read(path) for path in sorted(FOLDER.glob("*.py")) if path.name != "manifest.py"]


def names() -> str:
    """The boards' names, for a message."""
    return ", ".join(board.name for board in every())


def named(name: str) -> Board:
    """The board of this name, whatever its case and punctuation. Raises ValueError."""
    wanted = _plain(name)
    for board in every():
        spellings = [_plain(board.name), _plain(board.title), _ALIASES.get(board.name)]
        if any(re.fullmatch(spelling, wanted) for spelling in spellings if spelling):
            return board
    if board_of_model := recognise(name):
        return board_of_model
    raise ValueError(f"there is no board {name!r}: choose from {names()}")


def recognise(model: str) -> Board | None:
    """The board that calls itself `model`, if there is a wiring file for it."""
    model = model.partition(" with ")[0]
    return next((named(name) for name, ids in _MODELS.items() if re.fullmatch(ids, model)), None)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _read(path: Path) -> Board:
    text = path.read_text(encoding="ascii")
    lines = re.findall(r"^([A-Z]+) = (\d+) +# (.+)$", text, re.MULTILINE)
    gpios = {pin: int(gpio) for pin, gpio, _ in lines}
    labels = {pin: label for pin, _, label in lines}
    return Board(path.stem, text.splitlines()[0].removeprefix("# "), gpios, labels, text.encode())
