"""Hardware SPI, on a bus of the driver's own or on the caller's."""

from . import Transport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Carrier(Transport):
    """The "spi" transport. Single edges come from `clock`, or else from borrowing SCK."""

    name = "spi"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        from ..runtime.rates import spi_rate

        super().__init__(io, lines, baudrate)
        baudrate = spi_rate(io.CHIP, baudrate)
        if lines["bus"]:
            self.bus = bus = io.extra("shared").SharedBus(lines["bus"], self.le, baudrate)
        else:
            self.bus = bus = io.extra("spi").OwnBus(self.clk, self.sdi, self.le, baudrate)
        self.spare = "clock" in lines
        self.clk = lines.get("clock", self.clk)
        self.lends = self.spare or bus.lends_sck
        self.steady = bus.hardware
        self.allocates = bus.allocates and not self.spare
        self.write, self.send = bus.write, bus.send  # type: ignore[method-assign]

    def open(self) -> None:
        """Claim the pins."""
        self.bus.open()
        self.le.drive(0)
        if self.spare:
            self.clk.listen(False)

    def close(self) -> None:
        """Free the pins."""
        self.bus.close()
        super().close()

    def lend(self) -> None:
        """Make CLK ready for `tick`."""
        if self.spare:
            self.bus.hold()
        else:
            self.bus.suspend()
        self.clk.drive(0)

    def reclaim(self) -> None:
        """Make CLK ready for `write`, from any state."""
        if self.spare:
            self.clk.listen(False)
        elif self.lends:
            self.clk.free()
        self.bus.resume()
