"""MicroPython: the chip, its GPIOs and its clock."""

import sys
import time

import machine
from machine import Pin

from . import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


_MACHINE = getattr(sys.implementation, "_machine", "")
CHIP = load("micro_survey").chip_of(_MACHINE)
RP2 = CHIP.startswith("RP2")
TRANSPORTS: "tuple[str, ...]" = ("spi", "asm") if RP2 and "RISCV" not in _MACHINE else ("spi",)
TRANSPORTS += ("viper", "python") if CHIP else ("python",)  # the fastest first

delay_us = time.sleep_us  # type: ignore[attr-defined]
cpu_hz = getattr(machine, "freq", None)


def extra(name: str) -> "Any":
    """Load a further part of this adapter."""
    return load("micro_" + name)


class Gpio:
    """A pin. `set(level)` and `get()` are the Pin itself, which is the fastest call there is."""

    def __init__(self, name: str, pin: "Any") -> None:
        if type(pin) in (int, str):
            try:
                pin = Pin(pin)
            except ValueError:
                raise ValueError(f"{name}: this board has no pin {pin!r}")
        elif not hasattr(pin, "init"):
            raise TypeError(f"{name} must be a GPIO number or a machine.Pin: {pin!r}")
        self.name, self.pin = name, pin
        self.set = self.get = pin if callable(pin) else pin.value

    def number(self) -> int:
        """The GPIO's number."""
        return extra("survey").number(self)

    def drive(self, level: int) -> None:
        """Make it an output, taking it from any peripheral."""
        self.pin.init(Pin.OUT, value=level)

    def listen(self, pull_up: bool) -> None:
        """Make it an input."""
        self.pin.init(Pin.IN, Pin.PULL_UP if pull_up else None)

    def free(self) -> None:
        """Nothing owns a pin here, and its idle level is the safest one to leave."""
