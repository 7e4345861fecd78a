"""Where each known chip keeps its GPIO set and clear registers, for viper and assembler."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The base, then the offsets of set and clear for pins from 0, and for pins from 32.
_ESP32 = (0x08, 0x0C, 0x14, 0x18)
_GPIO = {
    "RP2040": (0xD0000000, (0x14, 0x18)),
    "RP2350": (0xD0000000, (0x18, 0x20, 0x1C, 0x24)),
    "ESP32": (0x3FF44000, _ESP32),
    "ESP32S2": (0x3F404000, _ESP32),
    "ESP32S3": (0x60004000, _ESP32),
    "ESP32C3": (0x60004000, _ESP32[:2]),
    "ESP32C6": (0x60091000, _ESP32[:2]),
}


def locate(chip: str, line: "Any") -> "list[int]":
    """The set address, the clear address and the mask of a pin."""
    base, offsets = _GPIO[chip]
    bank, bit = divmod(line.number(), 32)
    if 2 * bank >= len(offsets):
        raise ValueError(f"{line.name} is not one of the chip's own GPIOs")
    return [base + offsets[2 * bank], base + offsets[2 * bank + 1], 1 << bit]


def cycles_per_bit(io: "Any", baudrate: int) -> int:
    """The CPU cycles that a bit must last, even if the clock is raised to 250 MHz later."""
    return -(-max(io.cpu_hz(), 250_000_000) // baudrate)
