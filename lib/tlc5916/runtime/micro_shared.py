"""MicroPython: the caller's SPI bus."""

from machine import SPI

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _set_up(spi: "Any", baudrate: int) -> None:
    spi.init(baudrate=baudrate, polarity=0, phase=0)  # all that SoftSPI takes


def _set_up_block(spi: "Any", baudrate: int) -> None:
    spi.init(baudrate=baudrate, polarity=0, phase=0, bits=8, firstbit=SPI.MSB)


class SharedBus:
    """Sets the bus up again for every frame.

    There is no lock. A soft callback runs only at a jump in the bytecode, and there is none from
    the set-up until LE has fallen.
    """

    lends_sck = allocates = False

    def __init__(self, spi: "Any", le: "Any", baudrate: int) -> None:
        self._spi, self._le, self._baudrate = spi, le.set, baudrate
        self.hardware = type(spi) is SPI
        self._setup = _set_up_block if self.hardware else _set_up

    def hold(self) -> None:
        """Set the bus up, which leaves SCK low."""
        self._setup(self._spi, self._baudrate)

    def write(self, data: bytes) -> None:
        """Shift `data`."""
        self.hold()
        self._spi.write(data)

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it."""
        self.write(data)
        self._le(1)
        self._le(0)

    def open(self) -> None:
        """The bus is the caller's: there is nothing to claim, take back or free."""

    resume = close = open
