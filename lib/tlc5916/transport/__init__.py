"""How bits reach the chain. Each transport has a module, which loads only if it is tried."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..runtime.interfaces import Bytes, Hand, Line


class Transport:
    """Shifts bytes into the chain, highest bit first.

    Making one claims nothing. That and `open` raise ValueError, saying why, if these pins or this
    runtime cannot have it. Between `lend` and `reclaim`, `hand` has the wires and can give the
    single clocks of a mode switch; without a `hand`, Special Mode is out of reach.
    """

    name = ""
    steady = False  # hardware times each byte
    allocates = False  # lending does

    def __init__(self, le: "Line", baudrate: int, hand: "Hand | None") -> None:
        self.le, self.baudrate, self.hand = le, baudrate, hand

    def open(self) -> None:
        """Claim the pins, or take them back from any state."""
        self.le.drive(0)  # first, for an unclaimed pin may be pulled up
        self._claim()
        self.le.drive(0)  # an ESP32's SPI block resets the pins that it had before

    def close(self) -> None:
        """Free the pins."""
        self._free()
        self.le.free()

    def _claim(self) -> None:
        raise NotImplementedError

    def _free(self) -> None:
        raise NotImplementedError

    def write(self, data: "Bytes") -> None:
        """Shift `data`."""
        raise NotImplementedError

    def send(self, data: "Bytes") -> None:
        """Shift `data` and latch it."""
        self.write(data)
        self.le.set(1)
        self.le.set(0)

    def native(self, data: memoryview) -> "tuple[Callable[..., object], object] | None":
        """A function that runs no bytecode, and the argument with which it shifts this buffer."""

    def lend(self) -> None:
        """Give `hand` the wires."""

    def reclaim(self) -> None:
        """Take the wires back, if they are lent, and leave CLK low."""
