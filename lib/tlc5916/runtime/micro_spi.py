"""MicroPython: a hardware SPI block of the driver's own."""

from machine import SPI, Pin

from .micro import CHIP, RP2, extra

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_taken: "dict[int, tuple[int, int]]" = {}  # the pins that each block serves, off the RP2


class OwnBus:
    """An SPI block on `clk` and `sdi`, whose SCK can be borrowed."""

    lends_sck = hardware = True
    allocates = False

    def __init__(self, clk: "Any", sdi: "Any", le: "Any", baudrate: int) -> None:
        self._clk, self._sdi, self._le, self._baudrate = clk, sdi, le.set, baudrate
        self._spi: Any = None
        self._block, self._pins = extra("survey").spi_block(CHIP, clk, sdi, _taken)

    def open(self) -> None:
        """Take the block and its pins."""
        self._spi = SPI(
            self._block, baudrate=self._baudrate, sck=self._clk.pin, mosi=self._sdi.pin, miso=None
        )
        _taken[self._block] = self._pins

    def close(self) -> None:
        """Give the block up, and leave its pins low."""
        if self._spi:
            self.suspend()
            self._spi = None
            _taken.pop(self._block, None)
            self._clk.drive(0)
            self._sdi.drive(0)

    def write(self, data: bytes) -> None:
        """Shift `data`."""
        self._spi.write(data)

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it."""
        self._spi.write(data)
        le = self._le
        le(1)
        le(0)

    def hold(self) -> None:
        """Nothing else uses this bus."""

    def suspend(self) -> None:
        """Let SCK become a GPIO."""
        if not RP2:
            self._spi.deinit()

    def resume(self) -> None:
        """Take SCK back."""
        if RP2:
            self._clk.pin.init(Pin.ALT, alt=Pin.ALT_SPI)
        else:
            self._spi.deinit()
            self._spi.init(baudrate=self._baudrate)
