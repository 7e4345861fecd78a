"""CircuitPython and Blinka: a hardware SPI bus of the driver's own."""

import busio
from adafruit_bus_device.spi_device import SPIDevice

from .circuit import BLINKA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class OwnBus:
    """A bus on `clk` and `sdi` that stays locked. Borrowing SCK means making it again."""

    lends_sck = not BLINKA  # on Linux the pin would never return to the SPI controller
    hardware = allocates = True

    def __init__(self, clk: "Any", sdi: "Any", le: "Any", baudrate: int) -> None:
        self._clk, self._sdi, self._le = clk.board_pin(), sdi.board_pin(), le
        self._baudrate = baudrate
        self._spi: Any = None
        self._ready = False

    def open(self) -> None:
        """Make the bus, unless it is there."""
        if not self._ready:
            self.close()
            self._spi = busio.SPI(self._clk, MOSI=self._sdi)
            SPIDevice(self._spi, None, baudrate=self._baudrate).__enter__()
            self._ready = True

    def close(self) -> None:
        """Free the bus."""
        self._ready = False
        if self._spi:
            self._spi.deinit()
            self._spi = None

    suspend, resume = close, open

    def hold(self) -> None:
        """Nothing else uses this bus."""

    def write(self, data: bytes) -> None:
        """Shift `data`."""
        self._spi.write(data)

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it."""
        le = self._le.io
        self._spi.write(data)
        le.value = True
        le.value = False
