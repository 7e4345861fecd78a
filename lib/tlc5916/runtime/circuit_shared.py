"""CircuitPython and Blinka: the caller's SPI bus."""

import time

import busio
from adafruit_bus_device.spi_device import SPIDevice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class SharedBus:
    """Locks the bus and sets it up for every frame, and holds it until LE has fallen."""

    lends_sck = allocates = False

    def __init__(self, spi: "Any", le: "Any", baudrate: int) -> None:
        self._spi, self._le = spi, le
        self._device = SPIDevice(spi, None, baudrate=baudrate)
        self._held = False
        self.hardware = isinstance(spi, busio.SPI)

    def hold(self) -> None:
        """Lock the bus and set it up."""
        # SPIDevice alone would wait for ever, and keeps the lock if it is interrupted. `_held` is
        # set first so that `resume` can free a lock taken an instant before Ctrl-C.
        for _ in range(2000):
            self._held = True
            if self._spi.try_lock():
                self._spi.unlock()
                self._device.__enter__()
                return
            self._held = False
            time.sleep(0.001)
        raise RuntimeError("the SPI bus stays locked: unlock it before using the LEDs")

    def resume(self) -> None:
        """Unlock the bus, if this holds it."""
        if self._held:
            try:
                self._spi.unlock()
            except ValueError:  # Blinka's, for a bus that is not locked
                pass
            self._held = False

    open = close = resume

    def write(self, data: bytes) -> None:
        """Shift `data`."""
        self.hold()
        self._spi.write(data)
        self.resume()

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it. After an exception the link lowers LE, then calls `resume`."""
        le = self._le.io
        self.hold()
        self._spi.write(data)
        le.value = True
        le.value = False
        self.resume()
