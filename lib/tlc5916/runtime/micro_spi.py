"""MicroPython: a hardware SPI block of the driver's own."""

from machine import SPI

from .micro import CHIP, RP2, extra

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

taken: "dict[int, tuple[int, int]]" = {}  # the pins that each block serves, off the RP2


class OwnBus:
    """An SPI block on `clk` and `sdi`, whose SCK can be borrowed."""

    lends_sck = hardware = True
    allocates = False

    def __init__(self, clk: "Any", sdi: "Any", le: "Any", baudrate: int) -> None:
        self.clk, self.sdi, self.le, self.baudrate = clk, sdi, le.set, baudrate
        self.spi: Any = None
        self.block, self.pins = extra("survey").spi_block(CHIP, clk, sdi, taken)

    def open(self) -> None:
        """Take the block and its pins."""
        self.spi = SPI(
            self.block, baudrate=self.baudrate, sck=self.clk.pin, mosi=self.sdi.pin, miso=None
        )
        taken[self.block] = self.pins

    def close(self) -> None:
        """Give the block up, and leave its pins low."""
        if self.spi:
            self.suspend()
            self.spi = None
            taken.pop(self.block, None)
            self.clk.drive(0)
            self.sdi.drive(0)

    def write(self, data: bytes) -> None:
        """Shift `data`."""
        self.spi.write(data)

    def send(self, data: bytes) -> None:
        """Shift `data` and latch it."""
        self.spi.write(data)
        le = self.le
        le(1)
        le(0)

    def hold(self) -> None:
        """Nothing else uses this bus."""

    def suspend(self) -> None:
        """Let SCK become a GPIO."""
        if not RP2:
            self.spi.deinit()

    def resume(self) -> None:
        """Take SCK back. A block is one object, which the program may have set up anew."""
        if RP2:
            self.open()
        else:
            self.spi.deinit()
            self.spi.init(
                baudrate=self.baudrate,
                polarity=0,
                phase=0,
                bits=8,
                firstbit=SPI.MSB,
                sck=self.clk.pin,
                mosi=self.sdi.pin,
                miso=None,
            )
