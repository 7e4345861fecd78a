"""MicroPython: the chip, its GPIOs and its clock."""

import time

import machine
from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def extra(name: str) -> "Any":
    """Load a further part of this adapter."""
    return __import__(__name__ + "_" + name, None, None, ("__name__",))


CHIP, TRANSPORTS = extra("survey").describe()
RP2 = CHIP.startswith("RP2")
delay_us = time.sleep_us  # type: ignore[attr-defined]
cpu_hz = getattr(machine, "freq", None)


class Gpio:
    """A pin. `set(level)` and `get()` are the Pin itself, which is the fastest call there is."""

    def __init__(self, name: str, pin: "Any") -> None:
        pin = extra("survey").pin_of(name, pin)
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
