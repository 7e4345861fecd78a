"""The `hand` of an SPI bus that keeps its pins: a spare GPIO on CLK."""

from .python import PinTransport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..runtime.interfaces import Bus, Bytes, Line, Runtime


class SpareClock(PinTransport):
    """Gives single clocks on `clock`, and leaves whole bytes, and so SDI, to the bus."""

    def __init__(
        self, runtime: "Runtime", bus: "Bus", clock: "Line", le: "Line", baudrate: int
    ) -> None:
        super().__init__(runtime, clock, clock, le, baudrate)
        self._bus = bus

    def write(self, data: "Bytes") -> None:
        """Shift `data`. No other device's clock gets through before or after it."""
        self.clk.listen(False)
        self._bus.write(data)
        self.clk.drive(0)
