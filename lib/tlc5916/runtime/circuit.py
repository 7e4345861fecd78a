"""CircuitPython and Blinka: the chip, its GPIOs and its clock."""

import sys

import microcontroller
from digitalio import DigitalInOut, Direction, Pull

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BLINKA = sys.implementation.name != "circuitpython"
CHIP = "ESP32" if sys.platform == "Espressif" else "" if BLINKA else sys.platform
RP2 = CHIP.startswith("RP2")
# The fastest first.
TRANSPORTS = ("spi",) + (("pio",) if RP2 else ()) + (() if BLINKA else ("bitbangio",)) + ("python",)


def delay_us(microseconds: int) -> None:
    """Wait at least this long."""
    microcontroller.delay_us(microseconds)


def cpu_hz() -> int:
    """The CPU clock."""
    return microcontroller.cpu.frequency


def extra(name: str) -> "Any":
    """Load a further part of this adapter."""
    return __import__(__name__ + "_" + name, None, None, ("__name__",))


def soft_spi(clk: "Gpio", sdi: "Gpio") -> "Any":
    """A software SPI bus on these pins."""
    import bitbangio

    return bitbangio.SPI(clk.board_pin(), MOSI=sdi.board_pin())


def _numbered(number: int) -> "Any":
    if BLINKA:
        import board

        return getattr(board, f"D{number}", None)
    return getattr(microcontroller.pin, f"GPIO{number}", None)


class Gpio:
    """A pin, claimed when it is first used; or the caller's DigitalInOut, which is never freed."""

    def __init__(self, name: str, pin: "Any") -> None:
        if type(pin) is int:
            number, pin = pin, _numbered(pin)
            if pin is None:
                raise ValueError(f"{name}: this board has no GPIO {number}")
        self.owned = not hasattr(pin, "switch_to_output")
        if self.owned and not (
            hasattr(pin, "id") if BLINKA else type(pin).__name__.endswith("Pin")
        ):
            raise TypeError(f"{name} must be a board pin or a GPIO number: {pin!r}")
        self.name, self.pin = name, pin
        self.io: Any = None if self.owned else pin
        self.set, self.get = self._set, self._get  # bound once, because binding allocates

    def board_pin(self) -> "Any":
        """The pin itself, for a peripheral to claim."""
        if not self.owned:
            raise ValueError(f"{self.name} must be a board pin, not a DigitalInOut")
        return self.pin

    def number(self) -> int:
        """The GPIO's number."""
        for n in range(64):
            if _numbered(n) is self.board_pin():
                return n
        raise ValueError(f"{self.name} is not one of the chip's own GPIOs")

    def _claim(self) -> "Any":
        if not self.io:
            self.io = DigitalInOut(self.pin)
        return self.io

    def drive(self, level: int) -> None:
        """Make it an output."""
        io = self._claim()
        if not BLINKA:
            io.switch_to_output(value=level)
            return
        if io.direction is not Direction.OUTPUT:  # which drives the pin low, so only if need be
            io.direction = Direction.OUTPUT
        io.value = level

    def listen(self, pull_up: bool) -> None:
        """Make it an input."""
        try:
            self._claim().switch_to_input(pull=Pull.UP if pull_up else None)
        except NotImplementedError:  # some USB bridges have no pulls
            self.io.switch_to_input()

    def _set(self, level: int) -> None:
        self.io.value = level

    def _get(self) -> int:
        return self.io.value

    def free(self) -> None:
        """Let the pin go, if it was claimed here."""
        if self.owned and self.io:
            io, self.io = self.io, None
            io.deinit()
