"""Hardware SPI, on a bus of the driver's own or on the caller's."""

from . import Transport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..runtime.interfaces import Bus, Hand, Line


class SpiTransport(Transport):
    """The "spi" transport. An SPI block cannot give single clocks, so its `hand` is another
    transport: one that borrows the bus's pins, or one on the `spare` GPIO."""

    name = "spi"

    def __init__(
        self, bus: "Bus", le: "Line", baudrate: int, hand: "Hand | None", spare: "Line | None"
    ) -> None:
        super().__init__(le, baudrate, hand)
        self._bus, self._spare = bus, spare
        self.steady, self.allocates = bus.hardware, bus.allocates and not spare
        # The bus's own methods, which saves a call.
        self.write, self.send = bus.write, bus.send  # type: ignore[method-assign]
        if not spare:
            self.lend, self.reclaim = bus.lend, bus.reclaim  # type: ignore[method-assign]

    def _claim(self) -> None:
        if self._spare:
            self._spare.listen(False)
        self._bus.open()

    def _free(self) -> None:
        self._bus.close()
        if self._spare:
            self._spare.free()

    def native(self, data: memoryview) -> "tuple[Callable[..., object], object] | None":
        """The bus's `write`, if that runs no bytecode."""
        write = self._bus.native()
        return (write, data) if write else None

    def lend(self) -> None:
        """Let the spare GPIO have CLK: it wins over the resistor from SCK."""
        assert self._spare
        if not self._bus.lends:
            self._bus.lend()
        self._spare.drive(0)

    def reclaim(self) -> None:
        """Let SCK have CLK."""
        assert self._spare
        self._spare.listen(False)
        self._bus.reclaim()
