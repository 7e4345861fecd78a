"""A PIO state machine, for CircuitPython on RP2 pins that have no SPI block."""

from array import array

from . import Transport

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The bus repeats a written byte four times over the FIFO's word. A word whose top two bytes
# differ therefore cannot be data, and asks for one clock. A bit takes 2 cycles, a byte 20.
_PROGRAM = (
    0x80A0,  # 0: pull            side 0
    0x6028,  # 1: out x, 8        side 0
    0x6048,  # 2: out y, 8        side 0
    0x00A6,  # 3: jmp x != y, 6   side 0
    0x6001,  # 4: out pins, 1     side 0   SDI
    0x10E4,  # 5: jmp !osre, 4    side 1   CLK rises; after the third byte, wrap to 0
    0x1000,  # 6: jmp 0           side 1   the single clock
)


class Carrier(Transport):
    """The "pio" transport."""

    name = "pio"
    steady = True

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        super().__init__(io, lines, baudrate)
        self._machine: Any = None
        self._one_clock = array("I", (1 << 24,))

    def open(self) -> None:
        """Claim a state machine and the pins."""
        self._machine = self.io.extra("pio").shifter(
            array("H", _PROGRAM), 2 * self.baudrate, self.clk, self.sdi, wrap=5, pull_threshold=24
        )
        self.write = self._machine.write
        self.le.drive(0)

    def close(self) -> None:
        """Free the state machine and the pins."""
        if self._machine:
            self._machine.deinit()
            self._machine = None
        super().close()

    def reclaim(self) -> None:
        """CLK never leaves the state machine."""

    def tick(self) -> None:
        """Give one clock."""
        self.write(self._one_clock)
