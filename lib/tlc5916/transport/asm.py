"""Thumb assembler that writes the GPIO registers, on the RP2040 and RP2350."""

from array import array

from . import Transport, thumb
from .registers import cycles_per_bit, locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

code: "dict[str, Any]" = {}
exec(thumb.SOURCE, code)
del thumb  # so that the source can be unloaded
_shift, _aim = code["_shift"], code["_aim"]


class Carrier(Transport):
    """The "asm" transport."""

    name = "asm"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        super().__init__(io, lines, baudrate)
        clk, sdi, le = [locate(io.CHIP, line) for line in (self.clk, self.sdi, self.le)]
        if not clk[0] == sdi[0] == le[0]:
            raise ValueError("CLK, SDI and LE must all be below GPIO 32, or all above")
        cycles = cycles_per_bit(io, baudrate)
        if io.CHIP == "RP2040":
            turns = 0 if cycles <= 13 else max(1, -((10 - cycles) // 6))
        else:  # a Cortex-M33 may issue two instructions at once, outside the waiting loops
            turns = max(2, -((3 - cycles) // 6))
        self.table = array("I", clk + [sdi[2], 0, turns, 0, 0])
        self.mask = le[2]

    def write(self, data: bytes) -> None:
        """Shift `data`, highest bit first."""
        _aim(self.table, data, len(data))
        _shift(self.table)

    def bind(self, data: "Any") -> "tuple[Any, Any]":
        """The assembler itself, and a table for this buffer, which the caller keeps alive."""
        table = self.table[:]
        table[4] = self.mask
        _aim(table, data, len(data))
        return _shift, table
