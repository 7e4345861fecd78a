"""How bits reach the chain. Each transport has a module, which loads only if it is tried."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Transport:
    """Shifts bytes into the chain, and lends CLK for single edges.

    `write(data)` shifts; `send(data)` shifts and latches. `tick()` gives one clock between
    `lend()` and `reclaim()`. Constructing claims nothing. Constructing and `open()` raise
    ValueError, saying why, if these pins or this runtime cannot have the transport.
    """

    name = ""
    lends = True  # it can give single clock edges
    spare = False  # they come from a second GPIO on CLK
    steady = False  # hardware times each byte
    allocates = False  # lending does
    write: "Any"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        self.io, self.baudrate = io, baudrate
        self.clk: Any = lines.get("clk")
        self.sdi: Any = lines.get("sdi")
        self.le: Any = lines["le"]
        # Two pin calls take over half a microsecond on any interpreter.
        self.pause_us = 0 if baudrate >= 2_000_000 else -(-500_000 // baudrate)

    def open(self) -> None:
        """Claim the pins."""
        self.clk.drive(0)
        self.sdi.drive(0)
        self.le.drive(0)

    def close(self) -> None:
        """Free the pins: LE last, for a freed pin may be pulled up."""
        for line in (self.clk, self.sdi, self.le):
            if line:
                line.free()

    def send(self, data: "Any") -> None:
        """Shift `data` and latch it."""
        self.write(data)
        self.le.set(1)
        self.le.set(0)

    def bind(self, data: "Any") -> "tuple[Any, Any]":
        """A function and its one argument: the quickest way to `send` this buffer."""
        return self.send, data

    def lend(self) -> None:
        """Make CLK ready for `tick`."""

    def reclaim(self) -> None:
        """Make CLK ready for `write`, from any state."""
        self.clk.set(0)

    def tick(self) -> None:
        """Give one clock."""
        if self.pause_us:
            self.io.delay_us(self.pause_us)
            self.clk.set(1)
            self.io.delay_us(self.pause_us)
        else:
            self.clk.set(1)
        self.clk.set(0)
