"""MicroPython: plays a Special Mode sequence in viper, on the GPIO registers."""

# ruff: noqa: F821, RUF046, ANN001, ANN201
# mypy: disable-error-code="name-defined, no-untyped-def"

from array import array

import micropython
from micropython import const

from ..player import Player
from ..rates import cycles_per_bit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..interfaces import Hand, Line, Runtime

# The bits of a step, as in runtime/player.py: viper cannot take a constant from another module.
_OE = const(1)
_LE = const(2)
_CLOCK = const(4)
_SHIFT = const(8)
_READ = const(16)
_BUFFER_SHIFT = const(5)
# The table has four words for each pin, then the turns of a wait, and an OE pulse's microseconds.
_CLK_PIN = const(0)
_LE_PIN = const(4)
_OE_PIN = const(8)
_SDO_PIN = const(12)
_SET = const(0)
_CLEAR = const(1)
_INPUT = const(2)
_MASK = const(3)
_TURNS = const(16)
_PULSE_US = const(17)


class ViperPlayer(Player):
    """A Player for pins of the chip's own. ValueError for others."""

    def __init__(
        self,
        runtime: "Runtime",
        hand: "Hand",
        gate: "Callable[[int], None]",
        sdo: "Line | None",
        oe: "Line",
    ) -> None:
        super().__init__(runtime, hand, gate, sdo)
        table = hand.clk.registers() + hand.le.registers() + oe.registers()
        table += (sdo or oe).registers()
        # A clock takes over 20 cycles and each turn of its two waits over 6.
        turns = max(1, -((20 - cycles_per_bit(runtime.cpu_hz(), hand.baudrate)) // 12))
        self._table = array("I", table + [turns, self._pulse_us])
        self._write = hand.write

    @micropython.viper
    def play(self, steps, buffers):
        """Take the steps. Before them LE is low, and OE is steady."""
        table = ptr32(self._table)
        clk_set, clk_clear = ptr32(table[_CLK_PIN + _SET]), ptr32(table[_CLK_PIN + _CLEAR])
        clk, sdo = table[_CLK_PIN + _MASK], table[_SDO_PIN + _MASK]
        sdo_input = ptr32(table[_SDO_PIN + _INPUT])
        step_at, into = ptr8(steps), ptr8(0)
        before = byte = 0
        for n in range(int(len(steps))):
            step = step_at[n]
            ptr32(table[_OE_PIN + (_SET if step & _OE else _CLEAR)])[0] = table[_OE_PIN + _MASK]
            if before & _OE > step & _OE:
                self._delay_us(table[_PULSE_US])
            ptr32(table[_LE_PIN + (_SET if step & _LE else _CLEAR)])[0] = table[_LE_PIN + _MASK]
            before = step
            clocks = 0
            if step & _CLOCK:
                clocks = 1
            elif step & _SHIFT:
                self._write(buffers[step >> _BUFFER_SHIFT])
            elif step & _READ:
                buffer = buffers[step >> _BUFFER_SHIFT]
                into = ptr8(buffer)
                clocks = int(len(buffer)) << 3
            for bit in range(clocks):
                wait = table[_TURNS]
                while wait:
                    clk_clear[0] = clk
                    wait -= 1
                if step & _READ:  # the first bit is there before any clock
                    byte += byte
                    if sdo_input[0] & sdo:
                        byte += 1
                    into[bit >> 3] = byte
                wait = table[_TURNS]
                while wait:
                    clk_set[0] = clk
                    wait -= 1
                clk_clear[0] = clk
