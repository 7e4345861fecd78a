"""Viper code that writes the GPIO registers, on the RP2 and ESP32 families."""

# ruff: noqa: F821, ANN202
# mypy: disable-error-code="name-defined, no-untyped-def"

from array import array

import micropython

from . import Transport
from .registers import cycles_per_bit, locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A turn of a waiting loop is a store, a subtraction, a comparison and a branch back, with the
# moves that viper puts between them: no core does that in fewer cycles.
_TURN_CYCLES = 6


@micropython.viper
def _shift(data: ptr8, size: int, table: ptr32):
    clk_set, clk_clear, clk = ptr32(table[0]), ptr32(table[1]), table[2]
    sdi_set, sdi_clear, sdi = ptr32(table[3]), ptr32(table[4]), table[5]
    turns = table[6]
    for i in range(size):
        byte = data[i]
        bit = 0x80
        while bit:
            if byte & bit:
                sdi_set[0] = sdi
            else:
                sdi_clear[0] = sdi
            wait = turns
            while wait:
                clk_clear[0] = clk
                wait -= 1
            wait = turns
            while wait:
                clk_set[0] = clk
                wait -= 1
            clk_clear[0] = clk
            bit >>= 1


class Carrier(Transport):
    """The "viper" transport."""

    name = "viper"

    def __init__(self, io: "Any", lines: "dict[str, Any]", baudrate: int) -> None:
        super().__init__(io, lines, baudrate)
        turns = -(-cycles_per_bit(io, baudrate) // (2 * _TURN_CYCLES))
        self._table = array("I", locate(io.CHIP, self.clk) + locate(io.CHIP, self.sdi) + [turns])

    def write(self, data: bytes) -> None:
        """Shift `data`, highest bit first."""
        _shift(data, len(data), self._table)
