"""MicroPython: finds out what the runtime does not say. Needed only while a driver is made."""

import sys

from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def chip_of(text: str) -> str:
    """The family named in `sys.implementation._machine`, or "" for one that is not known."""
    name = text.split(" with ")[-1].replace("-", "").upper()
    if name == "ESP32" or name[:8] in "ESP32D0W ESP32D2W ESP32UNI ESP32PIC".split():
        return "ESP32"
    for chip in "RP2040 RP2350 ESP32S2 ESP32S3 ESP32C3 ESP32C6".split():
        if name.startswith(chip) and not name[len(chip) :][:1].isdigit():  # not the C61
            return chip
    return ""


def describe() -> "tuple[str, tuple[str, ...]]":
    """This chip's family, and the transports that it can have, the fastest first."""
    name = getattr(sys.implementation, "_machine", "")
    chip = chip_of(name)
    if chip.startswith("RP2") and "RISCV" not in name:
        return chip, ("spi", "asm", "viper", "python")
    return chip, ("spi", "viper", "python") if chip else ("spi", "python")


def pin_of(name: str, pin: "Any") -> "Any":
    """The Pin that the argument `name` stands for."""
    if type(pin) in (int, str):
        try:
            pin = Pin(pin)
        except ValueError:
            raise ValueError(f"{name}: this board has no pin {pin!r}")
    elif not hasattr(pin, "init"):
        raise TypeError(f"{name} must be a GPIO number or a machine.Pin: {pin!r}")
    return pin


def number(line: "Any") -> int:
    """A GPIO's number. A Pin does not tell it, but is the only one with that number."""
    for n in range(64):
        try:
            if Pin(n) is line.pin:
                return n
        except ValueError:
            pass
    raise ValueError(f"{line.name} is not one of the chip's own GPIOs")


def spi_block(chip: str, clk: "Any", sdi: "Any", taken: "Any") -> "tuple[int, tuple[int, int]]":
    """The free SPI block for these pins, and their numbers."""
    sck, mosi = pins = number(clk), number(sdi)
    if chip.startswith("RP2"):
        block = sck >> 3 & 1
        if sck & 3 != 2 or mosi & 3 != 3 or mosi >> 3 & 1 != block:
            raise ValueError(f"GPIO {sck} and {mosi} are not SCK and TX of one SPI block")
        busy = any(
            "SPI" in str(Pin(n)) for n in range(2, 30, 4) if n != sck and n >> 3 & 1 == block
        )
    else:
        block = 2 if chip == "ESP32" and sck == 18 else 1
        busy = taken.get(block, pins) != pins
    if busy:
        raise ValueError(f"SPI({block}) is in use on other pins")
    return block, pins
