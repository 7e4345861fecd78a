"""Plays a Special Mode sequence by pin calls.

A sequence has one byte for each step: the levels of OE and LE, and what is then done on CLK.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from .interfaces import Hand, Line, Runtime

OE, LE = 1, 2  # the pins that are high
CLOCK, SHIFT, READ = 4, 8, 16  # one clock; a buffer into SDI; SDO into a buffer
BUFFER = 32  # times the number of that buffer


class Player:
    """Has CLK, SDI and LE through `hand`, and OE through `gate(level)`."""

    def __init__(
        self, runtime: "Runtime", hand: "Hand", gate: "Callable[[int], None]", sdo: "Line | None"
    ) -> None:
        self._hand, self._gate, self._sdo, self._delay_us = hand, gate, sdo, runtime.delay_us
        # An OE pulse needs 1 us, and error detection 2 us (SLVS695D 9.4.2).
        self._pulse_us = 3 + runtime.SLEEP_SHORTFALL_US

    def play(self, steps: bytes, buffers: "Sequence[memoryview]") -> None:
        """Take the steps. Before them LE is low, and OE is steady."""
        hand, before = self._hand, 0
        for step in steps:
            if (step ^ before) & OE:
                self._gate(step & OE)
                if not step & OE:
                    self._delay_us(self._pulse_us)
            if (step ^ before) & LE:
                hand.le.set(step & LE != 0)
            if step & CLOCK:
                hand.tick()
            elif step & SHIFT:
                hand.write(buffers[step // BUFFER])
            elif step & READ and self._sdo:
                hand.read(self._sdo, buffers[step // BUFFER])
            before = step
