"""CircuitPython's software SPI, which is written in C."""

from . import Transport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Carrier(Transport):
    """The "bitbangio" transport."""

    name = "bitbangio"
    _spi: "Any" = None

    def open(self) -> None:
        """Claim the pins."""
        for line in (self.clk, self.sdi):  # the bus would keep one pin if the other is in use
            line.listen(False)
            line.free()
        self._spi = self.io.soft_spi(self.clk, self.sdi)
        self._spi.try_lock()
        self.reclaim()
        self.le.drive(0)
        self.write = self._spi.write
        self.write(b"\0")  # in CircuitPython 10.2 every transfer raises OSError

    def close(self) -> None:
        """Free the pins."""
        if self._spi:
            self._spi.deinit()
            self._spi = None
        super().close()

    def reclaim(self) -> None:
        """Leave CLK low."""
        self._spi.configure(baudrate=self.baudrate, polarity=0)

    def tick(self) -> None:
        """Give one clock. The idle level is the only way to CLK that allocates nothing."""
        self.io.delay_us(self.pause_us)
        self._spi.configure(baudrate=self.baudrate, polarity=1)
        self.io.delay_us(self.pause_us)
        self.reclaim()
